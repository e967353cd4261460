-- A lending library. `key`, `action` and `first` are keywords, and here they are names too.
CREATE TABLE book (
    key INTEGER PRIMARY KEY AUTOINCREMENT,
    title TEXT NOT NULL COLLATE nocase,
    year INTEGER CHECK (year BETWEEN 1450 AND 2100 AND year <> 0),
    sequel_of INTEGER REFERENCES book (key) ON DELETE SET NULL
) STRICT;

CREATE TABLE IF NOT EXISTS loan (
    book INTEGER NOT NULL,
    action VARCHAR(8) DEFAULT 'lent',
    day DATE DEFAULT CURRENT_DATE,
    PRIMARY KEY (book, day),
    FOREIGN KEY (book) REFERENCES book DEFERRABLE INITIALLY DEFERRED
) WITHOUT ROWID;

CREATE INDEX open_loans ON loan (day DESC) WHERE action IS NOT 'returned';

CREATE TRIGGER keep_lent_books BEFORE DELETE ON book
WHEN EXISTS (SELECT * FROM loan WHERE loan.book = old.key)
BEGIN
    SELECT RAISE(ABORT, 'the book is lent');
END;

INSERT INTO book (key, title, year) VALUES (1, 'Kidnapped', 1886), (2, 'Catriona', 1893)
ON CONFLICT (key) DO UPDATE SET title = excluded.title
RETURNING key;

UPDATE book SET sequel_of = 1 WHERE title LIKE 'Cat%' ESCAPE '\' AND year NOT IN (1886, 1887);

WITH RECURSIVE series (key, first) AS (
    SELECT key, key FROM book WHERE sequel_of ISNULL
    UNION ALL
    SELECT book.key, first FROM book JOIN series ON book.sequel_of = series.key
)
SELECT b.title,
       CASE WHEN b.key = first THEN 'opens' ELSE 'follows' END AS role,
       CAST(year / 100 + 1 AS TEXT) || 'th' century,
       count(day) FILTER (WHERE action = 'lent') loans,
       sum(count(day)) OVER (PARTITION BY first ORDER BY year ROWS BETWEEN 1 PRECEDING AND CURRENT ROW)
FROM book AS b JOIN series USING (key) LEFT JOIN loan ON loan.book = b.key
GROUP BY b.key HAVING year > 1800
ORDER BY first, year DESC NULLS LAST
LIMIT 10 OFFSET 0;

DELETE FROM loan WHERE day < date('now', '-1 year');
