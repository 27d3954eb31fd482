//! Identifiers, interned so that they are compared and hashed as one word.

use std::sync::LazyLock;

pub(crate) type Symbol = ustr::Ustr;

/// The identifiers that the language gives a meaning.
pub(crate) struct Words {
    pub clone: Symbol,
    pub get_class: Symbol,
    pub java_lang: Symbol,
    pub length: Symbol,
    pub super_: Symbol,
    pub this: Symbol,
    pub unnamed: Symbol,
    pub value: Symbol,
    pub var: Symbol,
}

pub(crate) static WORDS: LazyLock<Words> = LazyLock::new(|| Words {
    clone: "clone".into(),
    get_class: "getClass".into(),
    java_lang: "java.lang".into(),
    length: "length".into(),
    super_: "super".into(),
    this: "this".into(),
    unnamed: "".into(),
    value: "value".into(),
    var: "var".into(),
});
