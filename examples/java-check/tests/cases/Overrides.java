import java.io.IOException;

abstract class Overrides<T> {
    abstract T make(T model);
    public void open() {}
    final void closed() {}
    static void shared() {}
    int size() { return 0; }
    void quiet() {}

    static class Complete extends Overrides<String> {
        @Override String make(String model) { return model; }
    }

    static class Incomplete extends Overrides<String> {} // error: does not override

    abstract static class Wrong extends Overrides<String> {
        void open() {} // error: which has public access
        void closed() {} // error: which is final
        void shared() {} // error: which is static
        long size() { return 0; } // error: which returns `int`
        void quiet() throws IOException {} // error: does not throw
        Object make(Object model) { return model; } // error: same erasure
        @Override void fresh() {} // error: does not override
    }

    interface Left { default void both() {} }
    interface Right { default void both() {} }
    static class Torn implements Left, Right {} // error: unrelated
    static class Settled implements Left, Right { public void both() { Runnable run = Right.super::both; Left.super.both(); } }

    sealed interface Shape permits Circle {}
    record Circle() implements Shape {}
    record Square() implements Shape {} // error: does not permit

    static class Demanding { Demanding(int value) {} }
    static class Forgetful extends Demanding {} // error: no constructor
}
