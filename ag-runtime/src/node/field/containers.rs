//! Fields that hold others: boxes, options, lists, arrays and tuples.

use super::{Field, Source, StoredAs};
use crate::eval::AnyRef;
use crate::node::copy::Copier;
use crate::node::list::List;
use crate::tree::{Arity, FieldKind, Items, Link, Loader, for_each_tuple};

impl<N, S: Source<N>> Source<N> for Box<S> {
    type Static = Box<S::Static>;

    #[inline]
    fn store(self, loader: &mut Loader<'_>, link: Link) -> StoredAs<S, N> {
        loader.deeper::<S, _>(|loader| {
            // The box is freed now, while it is in the cache.
            let inner = *{ self };
            inner.store(loader, link)
        })
    }

    #[inline]
    fn copy<'t>(stored: &StoredAs<S, N>, near: AnyRef<'t>, copier: impl Copier<'t>) -> Self
    where
        Self: 'static,
    {
        copier.deeper::<S, _>(|copier| Box::new(S::copy(stored, near, copier)))
    }
}

impl<F: Field> Field for Box<F> {
    type Stored = F::Stored;
    type Read<'t> = F::Read<'t>;
    type Whole<'t> = F::Whole<'t>;
    const KIND: FieldKind = F::KIND;

    #[inline]
    fn read<'t>(stored: &'t Self::Stored, near: AnyRef<'t>) -> Self::Read<'t> {
        F::read(stored, near)
    }
}

impl<N, S: Source<N>> Source<N> for Option<S> {
    type Static = Option<S::Static>;

    #[inline]
    fn store(self, loader: &mut Loader<'_>, link: Link) -> StoredAs<Self, N> {
        self.map(|inner| inner.store(loader, link))
    }

    fn copy<'t>(stored: &StoredAs<Self, N>, near: AnyRef<'t>, copier: impl Copier<'t>) -> Self
    where
        Self: 'static,
    {
        stored.as_ref().map(|inner| S::copy(inner, near, copier))
    }
}

impl<F: Field> Field for Option<F> {
    type Stored = Option<F::Stored>;
    type Read<'t> = Option<F::Read<'t>>;
    type Whole<'t> = Self::Read<'t>;
    const KIND: FieldKind = F::KIND.within(Arity::Optional);

    #[inline]
    fn read<'t>(stored: &'t Self::Stored, near: AnyRef<'t>) -> Self::Read<'t> {
        stored.as_ref().map(|inner| F::read(inner, near))
    }
}

#[inline]
pub(super) fn store_list<N, L: IntoIterator<Item: Source<N>>>(
    list: L,
    loader: &mut Loader<'_>,
    link: Link,
) -> Items<StoredAs<L::Item, N>> {
    loader.deeper::<L::Item, _>(|loader| {
        let store = |(position, item): (_, L::Item)| item.store(loader, link.listed(position));
        list.into_iter().enumerate().map(store).collect()
    })
}

pub(in crate::node) fn copy_list<'t, N, S: Source<N> + 'static, L: FromIterator<S>>(
    stored: &[StoredAs<S, N>],
    near: AnyRef<'t>,
    copier: impl Copier<'t>,
) -> L {
    copier.deeper::<S, _>(|copier| stored.iter().map(|it| S::copy(it, near, copier)).collect())
}

macro_rules! lists {
    ($($Source:ty as $Static:ty),*) => {$(
        impl<N, S: Source<N>> Source<N> for $Source {
            type Static = $Static;

            #[inline]
            fn store(self, loader: &mut Loader<'_>, link: Link) -> StoredAs<Self, N> {
                store_list::<N, Self>(self, loader, link)
            }

            fn copy<'t>(
                stored: &StoredAs<Self, N>,
                near: AnyRef<'t>,
                copier: impl Copier<'t>,
            ) -> Self
            where
                Self: 'static,
            {
                copy_list::<N, S, Self>(stored, near, copier)
            }
        }

        impl<S: Field> Field for $Source {
            type Stored = Items<S::Stored>;
            type Read<'t> = List<'t, S>;
            type Whole<'t> = List<'t, S>;
            const KIND: FieldKind = S::KIND.within(Arity::Many);

            #[inline]
            fn read<'t>(stored: &'t Self::Stored, near: AnyRef<'t>) -> List<'t, S> {
                List::new(stored, near)
            }
        }
    )*};
}
lists!(Vec<S> as Vec<S::Static>, Box<[S]> as Box<[S::Static]>);

impl<N, S: Source<N>, const LEN: usize> Source<N> for [S; LEN] {
    type Static = [S::Static; LEN];

    fn store(self, loader: &mut Loader<'_>, link: Link) -> StoredAs<Self, N> {
        let mut position = 0;
        self.map(|item| {
            position += 1;
            item.store(loader, link.listed(position - 1))
        })
    }

    fn copy<'t>(stored: &StoredAs<Self, N>, near: AnyRef<'t>, copier: impl Copier<'t>) -> Self
    where
        Self: 'static,
    {
        std::array::from_fn(|index| S::copy(&stored[index], near, copier))
    }
}

impl<F: Field, const LEN: usize> Field for [F; LEN] {
    type Stored = [F::Stored; LEN];
    type Read<'t> = [F::Read<'t>; LEN];
    type Whole<'t> = Self::Read<'t>;
    const KIND: FieldKind = F::KIND.within(Arity::Array);

    #[inline]
    fn read<'t>(stored: &'t Self::Stored, near: AnyRef<'t>) -> Self::Read<'t> {
        std::array::from_fn(|index| F::read(&stored[index], near))
    }
}

macro_rules! tuple {
    ($($index:tt $Part:ident)*) => {
        #[diagnostic::do_not_recommend]
        impl<N, $($Part: Source<N>),*> Source<N> for ($($Part,)*) {
            type Static = ($($Part::Static,)*);

            #[inline]
            fn store(self, loader: &mut Loader<'_>, link: Link) -> StoredAs<Self, N> {
                ($(self.$index.store(loader, link),)*)
            }

            fn copy<'t>(
                stored: &StoredAs<Self, N>,
                near: AnyRef<'t>,
                copier: impl Copier<'t>,
            ) -> Self
            where
                Self: 'static,
            {
                ($($Part::copy(&stored.$index, near, copier),)*)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<$($Part: Field),*> Field for ($($Part,)*) {
            type Stored = ($($Part::Stored,)*);
            type Read<'t> = ($($Part::Read<'t>,)*);
            type Whole<'t> = Self::Read<'t>;
            const KIND: FieldKind = FieldKind::tuple(&[$($Part::KIND),*]);

            #[inline]
            fn read<'t>(stored: &'t Self::Stored, near: AnyRef<'t>) -> Self::Read<'t> {
                ($($Part::read(&stored.$index, near),)*)
            }
        }
    };
}
for_each_tuple!(tuple);
