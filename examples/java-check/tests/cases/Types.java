class Types {
    interface Source<T> extends Iterable<T> { T next(); void put(T value); }
    static class Outer<T> { class Inner { T value; } }
    static class Numbers<N extends Number> {}
    enum Suit { HEARTS, SPADES }
    record Point(int x, int y) { Point { x = x < 0 ? 0 : x; } }

    void conversions(long wide, Object any, Integer boxed, String text) {
        byte small = 100 + 27;
        byte large = 100 + 28; // error: incompatible types
        int narrow = wide; // error: without a cast
        Long widened = 1; // error: incompatible types
        Character letter = 65;
        double unboxed = boxed;
        text = any; // error: incompatible types
        text = (String) boxed; // error: cannot be cast
        narrow += wide;
        text += null;
        boolean same = text == boxed; // error: cannot be applied
        if (narrow) {} // error: incompatible types
        char chosen = same ? 'a' : 0;
        int[][] grid = {{1}, {2L}}; // error: incompatible types
        narrow = (grid.length) - 1__0 + -narrow++;
        any = (Object) narrow++;
    }

    void generics(Source<? extends Number> producer, Source<? super Integer> consumer, Source raw, Outer<String>.Inner inner) {
        Number number = producer.next();
        producer.put(number); // error: does not fit
        consumer.put(1);
        Integer integer = consumer.next(); // error: incompatible types
        Source<String> unchecked = raw;
        Source<Number> exact = producer; // error: incompatible types
        String text = inner.value;
        for (String each : producer) {} // error: incompatible types
        for (var each : producer) each.intValue();
        Numbers<String> strings; // error: not within the bound
        Source<int> primitives; // error: not a reference type
    }

    void wildcards(Source<? super Object> sink, Source<Numbers<? extends Number>> spelt) {
        Source<Object> exact = sink;
        Source<Numbers<?>> brief = spelt;
    }

    int switches(Suit suit, Point point, String text) {
        switch (text) {
            case "a" + "b":
            case "ab": // error: duplicate case label
        }
        switch (suit) {
            case CLUBS: // error: cannot find `CLUBS`
        }
        long all = switch (suit) { case HEARTS -> point.x(); case SPADES -> { yield 2L; } };
        return Suit.valueOf(text).compareTo(Suit.values()[0]);
    }

    static void pick(int value) {}
    static void pick(Object value) {}
    static void pair(Integer left, int right) {}
    static void pair(int left, Integer right) {}
    static int count(String... all) { return all.length; }

    void overloads() {
        pick('a');
        pick(1L);
        pick(); // error: no method
        pair(1, 2); // error: ambiguous
        count("a", "b", 3); // error: does not fit
        return count(); // error: no value can be returned
    }
}
