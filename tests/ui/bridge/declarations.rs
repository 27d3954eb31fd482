use ag_runtime::bridge::FromSyntax;

#[derive(FromSyntax)]
enum Expr {
    Unit,
    Call {
        #[syntax(field)]
        name: String,
    },
    #[syntax(kind = "identifier", other)]
    Name,
    #[syntax(kind = ["this", "identifier"], other)]
    This,
}

#[derive(FromSyntax)]
enum Never {}

#[derive(FromSyntax)]
#[syntax(kind = "identifier")]
struct Borrowed<'src>(&'src str);

#[derive(FromSyntax)]
union Either {
    number: u32,
}

type S = String;

#[derive(FromSyntax)]
#[syntax(kind = "wide")]
struct Wide(
    S, S, S, S, S, S, S, S, S, S, S, S, S, S, S, S,
    S, S, S, S, S, S, S, S, S, S, S, S, S, S, S, S,
    S, S, S, S, S, S, S, S, S, S, S, S, S, S, S, S,
    S, S, S, S, S, S, S, S, S, S, S, S, S, S, S, S,
    String,
);

fn main() {}
