import java.io.IOException;

class Inference {
    interface Function<A, R> { R apply(A argument); }
    interface ToInt<A> { int apply(A argument); }
    interface Risky<R, E extends Exception> { R get() throws E; }
    static class Box<T> {
        Box(T value) {}
        native T get();
        native <R> Box<R> map(Function<? super T, ? extends R> function);
        static native <T> Box<T> of(T value);
        static native <T> Box<T> empty();
    }

    static native <T> T either(T left, T right);
    static native <T extends Comparable<? super T>> T max(T left, T right);
    static native <A, R> Function<A, R> function(Function<A, R> function);
    static native <R, E extends Exception> R attempt(Risky<R, E> risky) throws E;
    static native <A> String measure(ToInt<A> function);
    static native <A> long measure(Function<A, Integer> function);
    static native int read() throws IOException;

    void inference(Box<String> text) {
        Box<Number> wide = Box.of(1);
        Box<Box<String>> nested = new Box<>(Box.empty());
        Box<String> wrong = Box.of(1); // error: incompatible types
        either(1, 2.0).intValue();
        max(1, "a"); // error: does not fit
        int length = text.map(it -> it.trim()).map(String::length).get();
        String other = text.map(it -> it.length()).get(); // error: incompatible types
        Box<String> mapped = text.map(it -> it.length()); // error: incompatible types
        Function<String, Box<Integer>> deep = function(it -> Box.of(it).map(inner -> inner.length()));
        text.map(it -> it.missing()); // error: cannot find the method
        var anonymous = new Box<>("a") { int size = get().length(); };
        anonymous.size++;
    }

    void functions() {
        String primitive = measure((String it) -> it.length());
        Function<String, Box<String>> make = Box::new;
        Function<Integer, int[]> array = int[]::new;
        Function<Integer, String> either = Integer::toString; // error: ambiguous
        Function<String, String> result = String::length; // error: incompatible types
        Object nothing = () -> {}; // error: not a functional interface
        Runnable arity = it -> {}; // error: incompatible types
        Function<String, String> value = it -> 1; // error: incompatible types
    }
}

class Results {
    interface Wide { <X> Object apply(X argument); }
    interface Narrow { <Y> String apply(Y argument); }
    interface Simple { String apply(Object argument); }
    static native int pick(Wide function);
    static native String pick(Narrow function);
    static native void mixed(Wide function);
    static native void mixed(Simple function);
    static native String show(Object value);
    static native <T> void open(Inference.Box<T> box);
    static native <T> Inference.Box<T> copy(Inference.Box<T> box);

    void results(Inference.Box<String> text, Inference.Box<Integer> number, Inference.Box raw) {
        String narrow = pick(Results::show);
        mixed(Results::show); // error: ambiguous
        open(Inference.either(text, number));
        Inference.Box<String> unchecked = copy(Inference.either(raw, raw));
        Object marked = (Inference.ToInt<? extends Number> & Cloneable) (Integer it) -> 1;
    }

    void patterns(Object one, Object other) {
        boolean both = one == other ? one instanceof String text : other instanceof String text; // error: already defined
    }
}

class InferredExceptions {
    void exceptions() {
        int quiet = Inference.attempt(() -> 1);
        int loud = Inference.attempt(() -> Inference.read()); // error: unreported exception `IOException`
    }
}
