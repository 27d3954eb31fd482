//! Fields of text, numbers and the like.

use super::{Field, Source};
use crate::eval::AnyRef;
use crate::node::copy::Copier;
use crate::tree::{FieldKind, Link, Loader, Text};
use rustc_hash::FxHashSet;
use std::borrow::Cow;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

macro_rules! scalars {
    (
        $($type:ty as $Static:ty),*;
        stored as $Stored:ty = |$value:ident| $store:expr;
        read as $Read:ty = |$stored:ident| $read:expr;
        copied as $copy:expr;
    ) => {$(
        #[diagnostic::do_not_recommend]
        impl<N> Source<N> for $type {
            type Static = $Static;

            #[inline]
            fn store(self, _: &mut Loader<'_>, _: Link) -> <$Static as Field>::Stored {
                let $value = self;
                $store
            }

            #[inline]
            fn copy<'t>(
                $stored: &<$Static as Field>::Stored,
                _: AnyRef<'t>,
                _: impl Copier<'t>,
            ) -> Self {
                $copy
            }
        }

        #[diagnostic::do_not_recommend]
        impl Field for $Static {
            type Stored = $Stored;
            type Read<'t> = $Read;
            type Whole<'t> = $Read;
            const KIND: FieldKind = FieldKind::Scalars;

            #[inline]
            fn read<'t>($stored: &'t $Stored, _: AnyRef<'t>) -> $Read {
                $read
            }
        }
    )*};
    ($($type:ty),*) => {
        scalars! {
            $($type as $type),*;
            stored as Self = |value| value;
            read as Self = |stored| *stored;
            copied as *stored;
        }
    };
}

scalars!(
    u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize
);
scalars!(f32, f64, bool, char, ());

scalars! {
    String as String;
    stored as Text = |text| Text::from(&*text);
    read as &'t str = |stored| stored;
    copied as String::from(stored.as_str());
}

scalars! {
    Box<str> as Box<str>, Cow<'_, str> as Cow<'static, str>;
    stored as Text = |text| Text::from(&*text);
    read as &'t str = |stored| stored;
    copied as String::from(stored.as_str()).into();
}

scalars! {
    &str as &'static str;
    stored as Text = |text| Text::from(text);
    read as &'t str = |stored| stored;
    copied as intern(stored);
}

scalars! {
    Arc<str> as Arc<str>;
    stored as Self = |text| text;
    read as &'t str = |stored| stored;
    copied as stored.clone();
}

/// A copy may outlive its tree, so what it borrows is kept for good, each text once.
fn intern(text: &str) -> &'static str {
    static TEXTS: LazyLock<Mutex<FxHashSet<&str>>> = LazyLock::new(Mutex::default);
    let mut texts = TEXTS.lock().unwrap_or_else(PoisonError::into_inner);
    texts.get(text).copied().unwrap_or_else(|| {
        let kept = String::from(text).leak();
        texts.insert(kept);
        kept
    })
}
