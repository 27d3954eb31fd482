//! IMODULE, from van Binsbergen, Bransen and Dijkstra, "Linearly Ordered Attribute Grammars".

use ag_runtime::prelude::*;

use super::several;
use crate::support::cases;

/// `Counter` is the paper's production that crosses the two threads of a body.
macro_rules! imodule {
    ($name:ident, [$($options:tt)*], $($counter:ident)?) => {
        #[ordered(root = Module, $($options)*)]
        mod $name {
            use ag_runtime::prelude::*;

            #[derive(Node)]
            pub struct Module {
                pub header: Vec<Signature>,
                pub body: Body,
            }

            #[derive(Node)]
            pub enum Body {
                Plain(Vec<Datatype>, Vec<Function>),
                $($counter(Box<Body>),)?
            }

            #[derive(Node)]
            pub struct Signature(pub char, #[token] pub Vec<char>);

            #[derive(Node)]
            pub struct Datatype(pub char, #[token] pub Vec<char>);

            #[derive(Node)]
            pub struct Function(pub char);

            #[aspect]
            trait Context<'t> {
                #[inh]
                fn known(self) -> Vec<char> {
                    vec!['a']
                }

                #[inh]
                fn promised(self) -> Vec<char>;
            }

            #[aspect]
            impl ModuleRef<'_> {
                #[inh(child = header)]
                fn known(self) -> Vec<char> {
                    self.body().types()
                }

                #[inh(child = body)]
                fn promised(self) -> Vec<char> {
                    self.header().iter().map(SignatureRef::name).collect()
                }

                #[syn_attr]
                pub fn types(self) -> Vec<char> {
                    self.body().types()
                }

                #[syn_attr]
                pub fn exports(self) -> Vec<char> {
                    self.body().exports()
                }

                #[syn_attr]
                pub fn invalid(self) -> bool {
                    let exports = self.body().exports();
                    let mut header = self.header().iter();
                    header.any(|it| it.invalid() || !exports.contains(&it.name())) || self.body().invalid()
                }
            }

            #[aspect]
            impl BodyRef<'_> {
                #[inh(on = BodyView::Plain(datatypes, _), child = datatypes, index = place)]
                fn known(self, place: usize) -> Vec<char> {
                    match place.checked_sub(1).and_then(|before| datatypes.get(before)) {
                        Some(before) => before.types(),
                        None => self.known(),
                    }
                }

                $(
                    #[inh(on = BodyView::$counter(inner), child = inner)]
                    fn known(self) -> Vec<char> {
                        self.promised()
                    }

                    #[inh(on = BodyView::$counter(inner), child = inner)]
                    fn promised(self) -> Vec<char> {
                        self.known()
                    }
                )?

                #[syn_attr]
                fn types(self) -> Vec<char> {
                    match self.view() {
                        BodyView::Plain(all, _) => all.last().map_or(self.known(), |it| it.types()),
                        $(BodyView::$counter(inner) => inner.exports(),)?
                    }
                }

                #[syn_attr]
                fn exports(self) -> Vec<char> {
                    match self.view() {
                        BodyView::Plain(_, all) => all.iter().filter_map(|it| it.export()).collect(),
                        $(BodyView::$counter(inner) => inner.types(),)?
                    }
                }

                #[syn_attr]
                fn invalid(self) -> bool {
                    matches!(self.view(), BodyView::Plain(all, _) if all.iter().any(|it| it.invalid()))
                }
            }

            #[aspect]
            impl SignatureRef<'_> {
                #[syn_attr]
                fn name(self) -> char {
                    self._0()
                }

                #[syn_attr]
                fn invalid(self) -> bool {
                    !self._1().iter().all(|it| self.known().contains(it))
                }
            }

            #[aspect]
            impl DatatypeRef<'_> {
                #[syn_attr]
                fn types(self) -> Vec<char> {
                    [vec![self._0()], self.known()].concat()
                }

                #[syn_attr]
                fn invalid(self) -> bool {
                    !self._1().iter().all(|it| self.known().contains(it))
                }
            }

            #[aspect]
            impl FunctionRef<'_> {
                #[syn_attr]
                fn export(self) -> Option<char> {
                    self.promised().contains(&self._0()).then_some(self._0())
                }
            }
        }
    };
}

imodule!(searched, [],);
imodule!(by_hand, [budget = 0, augment = [Signature::name -> Signature::known]],);
imodule!(countered, [], Counter);

macro_rules! agrees_with_demand {
    ($name:ident, $wrap:expr) => {
        use $name::*;
        let letter = |rng: &mut fastrand::Rng| rng.char('a'..='c');
        let mut valid = 0;
        cases(300, |rng| {
            let header = several(rng, 2, |rng| {
                Signature(letter(rng), several(rng, 2, letter))
            });
            let datatypes = several(rng, 4, |rng| Datatype(letter(rng), several(rng, 1, letter)));
            let body = Body::Plain(datatypes, several(rng, 5, |rng| Function(letter(rng))));
            let body = (0..rng.u8(..4)).fold(body, |body, _| $wrap(body));
            let tree = Tree::new(Module { header, body });
            let (root, result) = (tree.root(), evaluate(tree.root()));
            assert_eq!(result.types, root.types());
            assert_eq!(result.exports, root.exports());
            assert_eq!(result.invalid, root.invalid());
            valid += usize::from(!result.invalid);
        });
        assert!(valid > 10);
    };
}

#[test]
fn the_search_adds_the_papers_dependency() {
    agrees_with_demand!(searched, |body| body);
    assert!(
        SCHEDULE.ends_with("added dependencies\n  Body::types -> Body::promised\n"),
        "{SCHEDULE}"
    );
}

#[test]
fn a_dependency_given_by_hand_needs_no_search() {
    agrees_with_demand!(by_hand, |body| body);
    assert!(
        SCHEDULE.ends_with("\n  Signature::name -> Signature::known (given)\n"),
        "{SCHEDULE}"
    );
}

#[test]
fn counter_makes_the_search_visit_the_header_twice_instead() {
    agrees_with_demand!(countered, |body| Body::Counter(Box::new(body)));
    assert!(
        SCHEDULE.contains("Signature 2:") && !SCHEDULE.contains("Body 2:"),
        "{SCHEDULE}"
    );
}
