//! Random Java, whole or damaged.

use fastrand::Rng;

/// The words of a class.
pub fn class(rng: &mut Rng) -> Vec<&'static str> {
    let mut words = Vec::new();
    expand("class A { MEMBER MEMBER MEMBER }", 4, rng, &mut words);
    words
}

/// Removes, adds or replaces a word, or cuts off the end.
pub fn damage(words: &mut Vec<&'static str>, rng: &mut Rng) {
    let junk = [
        "(", ")", "{", "}", ";", "+", ",", ".", "if", "else", "x", "#", "\"", "é", "/* c */",
    ];
    let (place, junk) = (rng.usize(..=words.len()), rng.choice(junk).unwrap());
    match rng.u8(..10) {
        0 => words.truncate(place),
        1..4 if place < words.len() => drop(words.remove(place)),
        4..6 if place < words.len() => words[place] = junk,
        _ => words.insert(place, junk),
    }
}

/// The first of each is its shortest.
fn rules(symbol: &str) -> &'static [&'static str] {
    match symbol {
        "MEMBER" => &[
            "int NAME ;",
            "int NAME = EXPR ;",
            "void NAME ( ) { STMT STMT }",
            "public static int NAME ( int a ) { STMT STMT STMT }",
            "@A private native int NAME ( ) ;",
            "static class B { MEMBER MEMBER }",
        ],
        "STMT" => &[
            ";",
            "NAME = EXPR ;",
            "NAME ( EXPR , EXPR ) ;",
            "if ( EXPR ) STMT",
            "if ( EXPR ) STMT else STMT",
            "while ( EXPR ) { STMT STMT }",
            "{ final int NAME = EXPR ; //c\n STMT }",
            "return ;",
            "return /*c*/ EXPR ;",
        ],
        "EXPR" => &[
            "NAME",
            "1",
            "\"s\\n\"",
            "EXPR + EXPR",
            "EXPR /*c*/ * EXPR",
            "( EXPR )",
            "( EXPR ? EXPR : - EXPR )",
            "NAME ( )",
            "NAME . NAME ( EXPR , /*c*/ EXPR )",
            "new B ( EXPR ) { MEMBER }",
        ],
        "NAME" => &["a", "b", "größe"],
        _ => &[],
    }
}

fn expand(rule: &'static str, depth: u32, rng: &mut Rng, words: &mut Vec<&'static str>) {
    for word in rule.split(' ') {
        match rules(word) {
            [] => words.push(word),
            [shortest, ..] if depth == 0 => expand(shortest, 0, rng, words),
            all => expand(all[rng.usize(..all.len())], depth - 1, rng, words),
        }
    }
}
