class Erasures {
    static class Bag<T> {}
    interface Sink<T> { void take(T item); }
    interface TakesWords { void take(Bag<String> words); }
    interface TakesNumbers { void take(Bag<Integer> numbers); }

    interface TakesBoth extends TakesWords, TakesNumbers {} // error: have the same erasure

    static class TakesAll { public void take(Object item) {} }
    static class Bridged extends TakesAll implements Sink<String> {
        public void take(String item) {} // error: has the same erasure
    }

    static class NumberSink<N extends Number> implements Sink<N> { public void take(N item) {} }
    static class Sloppy extends NumberSink<Integer> {
        public void take(Object item) {} // error: has the same erasure
    }

    static class Shelf<T> { void put(T item) {} }
    static class NumberShelf<N extends Number> extends Shelf<N> { void put(N item) {} }
    void rawTypes(NumberShelf shelf, NumberSink sink) {
        shelf.put("text");
        sink.take("text"); // error: does not fit
    }

    abstract static class Pair<T> {
        abstract void show(T item);
        void show(String item) {}
        abstract void count(T item);
        int count(Integer item) { return 0; }
    }
    static class Implemented extends Pair<String> { void count(String item) {} }
    abstract static class Mismatched extends Pair<Integer> {} // error: with one signature

    interface Sized { int size(); }
    interface Huge { long size(); }
    <T extends Sized & Huge> void results() {} // error: incompatible return types
    <T extends Sized & Sized> void twice() {} // error: is repeated
    <S, T extends S & Sized> void variable() {} // error: cannot be followed
    <T extends Integer & Comparable<String>> void arguments() {} // error: cannot inherit from both

    void same(Bag<String> words) {}
    void same(Bag<Integer> numbers) {} // error: already defined
    void oneMistake() { same(null); }
}
