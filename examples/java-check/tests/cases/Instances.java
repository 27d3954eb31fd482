class Instances<T> {
    interface Make<R> { R make(); }
    class Inner {}
    class Generic<U> {}
    static class Cell<U> {
        Cell() {}
        Cell(U value) {}
        static void reset() {}
    }
    abstract static class Task { abstract void run(); }

    Inner inner = ((Make<Inner>) Inner::new).make();
    static Make<Object> outside = Plain.Part::new; // error: needs an enclosing instance
    Make<Object> raw = Cell::<String>new; // error: takes no type arguments
    Runnable reset = Cell<String>::reset; // error: the bare name of its class
    Object both = (Integer & Runnable) () -> {}; // error: not a functional interface

    abstract static class Later extends Task {
        Runnable run = super::run; // error: is abstract
    }

    void diamonds(Cell<? extends Number> some) {
        new Cell<>(some);
        new Cell<>(some) {}; // error: cannot be written here
        new <String>Cell<>(); // error: type arguments
        Instances<String>.Generic half = null; // error: a raw type cannot be selected
        Object literal = Inner.class;
    }
}

class Plain {
    int shared;
    class Part {}
    class Special extends Part {}
}

class Orphan extends Plain.Part {} // error: needs an enclosing instance

class Adopted extends Plain.Part {
    Adopted(Plain plain) { plain.super(); }
    Adopted() {
        super(); // error: needs an enclosing instance
    }
}

class Hiding extends Plain {
    String shared;
    class Reader { int read() { return Hiding.super.shared; } }
}

class Defaults {
    interface Base { default void greet() {} }
    interface Loud extends Base { default void greet() {} }
    interface Mute extends Base {}
    class Both implements Loud, Mute {
        void speak() { Mute.super.greet(); } // error: overrides the method
    }
}

class Shadowed<Item> {
    static class Item {}
    static Item item;
}

@interface Level { int value(); }
@interface Guarded { Level value(); }
@Level(value = 1, value = 2) class Twice {} // error: already has a value
@Guarded(@Guarded(@Level(1))) class Misnested {} // error: incompatible types
