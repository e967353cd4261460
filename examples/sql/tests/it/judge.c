/* Gives the verdict of SQLite's parser on each text. `example_support::verdicts` describes the input and output.
 *
 * Statements are prepared and never run. SQLite checks meaning while it parses, and stops at its first complaint, so
 * a complaint about meaning proves the syntax right only if the whole statement had been read. To get that far, an
 * authorizer turns most actions off, and missing tables and databases are made on demand. */

#include <sqlite3.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int ignore(void *data, int action, const char *a, const char *b, const char *c, const char *d) {
    return SQLITE_IGNORE;
}

/* The rest of `text`, or NULL if it does not begin with `prefix`. */
static const char *after(const char *prefix, const char *text) {
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

static bool is_about_syntax(const char *message) {
    return after("near \"", message) || after("unrecognized token", message) || after("incomplete input", message);
}

static bool is_whole_statement(const char *start, const char *end) {
    char *statement = strndup(start, end - start);
    bool whole = sqlite3_complete(statement);
    free(statement);
    return whole;
}

/* Runs `sql`, and frees it. */
static bool execute(sqlite3 *db, char *sql) {
    bool done = sqlite3_exec(db, sql, NULL, NULL, NULL) == SQLITE_OK;
    sqlite3_free(sql);
    return done;
}

/* Makes what `message` says is missing, if it can. */
static bool supply(sqlite3 *db, const char *message) {
    const char *table = after("no such table: ", message), *database = after("unknown database ", message);
    const char *dot = table ? strchr(table, '.') : NULL;
    char *sql;
    sqlite3_set_authorizer(db, NULL, NULL);
    if (dot) {
        /* This fails if the database is there already. */
        execute(db, sqlite3_mprintf("ATTACH ':memory:' AS \"%.*w\"", (int)(dot - table), table));
        sql = sqlite3_mprintf("CREATE TABLE \"%.*w\".\"%w\" (x)", (int)(dot - table), table, dot + 1);
    } else if (table) {
        sql = sqlite3_mprintf("CREATE TABLE \"%w\" (x)", table);
    } else if (database) {
        sql = sqlite3_mprintf("ATTACH ':memory:' AS %s", database);
    } else {
        return false;
    }
    return execute(db, sql);
}

static void say(const char *verdict, const char *message) {
    printf("%s ", verdict);
    for (; *message; message++) putchar(*message == '\n' ? ' ' : *message);
    putchar('\n');
}

static void judge(sqlite3 *db, const char *text) {
    char message[4096], remark[sizeof message] = "";
    while (*text) {
        sqlite3_stmt *statement;
        const char *tail;
        sqlite3_set_authorizer(db, ignore, NULL);
        int status = sqlite3_prepare_v2(db, text, -1, &statement, &tail);
        snprintf(message, sizeof message, "%s", sqlite3_errmsg(db));
        sqlite3_finalize(statement);
        if (status != SQLITE_OK) {
            if (is_about_syntax(message)) {
                say("refused", message);
                return;
            }
            if (!is_whole_statement(text, tail)) {
                if (supply(db, message)) continue;
                say("unjudged", message);
                return;
            }
            if (!after("no such ", message)) strcpy(remark, message);
        }
        text = tail;
    }
    say("accepted", remark);
}

int main(void) {
    char *text = NULL;
    size_t capacity = 0;
    while (getdelim(&text, &capacity, '\0', stdin) > 0) {
        sqlite3 *db;
        if (sqlite3_open(":memory:", &db) != SQLITE_OK) return EXIT_FAILURE;
        char *closed = sqlite3_mprintf("%s\n;", text);
        judge(db, closed);
        sqlite3_free(closed);
        sqlite3_close(db);
    }
    free(text);
    return EXIT_SUCCESS;
}
