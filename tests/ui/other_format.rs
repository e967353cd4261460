// Source as a generator of another format would write it, with items that this runtime does not have.

pub mod list {
    pub fn parse_list(input: &str) -> Result<(), ::ll1::Errors> {
        __parser::parse_list(input)
    }

    mod __parser {
        ::ll1::support::use_format!(9999 as rt);

        static TABLES: rt::OtherTables = rt::OtherTables { words: &[rt::OTHER_WORD] };

        struct Parser<'src> {
            cursor: rt::OtherCursor<'src>,
        }

        impl<'src> rt::OtherTrait<'src> for Parser<'src> {
            fn other_method(&mut self) -> rt::OtherResult {
                self.cursor.other_step(rt::other_module::other_function)
            }
        }

        pub(super) fn parse_list(input: &str) -> Result<(), ::ll1::Errors> {
            let mut parser = Parser { cursor: rt::OtherCursor::new(&TABLES, input) };
            rt::OtherTrait::other_method(&mut parser).map_err(|rt::OtherStop| parser.cursor.errors())
        }
    }
}

fn main() {
    list::parse_list("[]").unwrap();
}
