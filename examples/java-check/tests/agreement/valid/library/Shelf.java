package library;

import java.io.IOException;
import java.util.List;

/** What a class file must keep: constants, generics, inner classes, variable arity, and more. */
public class Shelf<T extends Comparable<? super T>> {
    public static final boolean OPEN = true;
    public static final char MARK = 'm';
    public static final String NAME = "shelf" + 1;

    public enum Side { LEFT, RIGHT { @Override public String toString() { return ""; } } }
    public record Slot<U>(U item, int... sizes) {}
    public sealed interface Cover permits Soft, Hard {}
    public record Soft() implements Cover {}
    public record Hard() implements Cover {}
    public @interface Label { String value(); int rank() default 0; }

    public class Row<U> {
        public T first;
        public Row(U seed) {}
    }

    public class Plain {
        public Plain(int count) {}
    }

    protected static class Odd$Name {}

    @SafeVarargs
    public static <V extends Comparable<? super V>> Shelf<V> of(V... items) { return null; }
    public Row<List<T[]>> row() throws IOException { return null; }
    public <E extends Exception> void fail(E failure) throws E {}
}
