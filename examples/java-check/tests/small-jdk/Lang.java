// As much of java.lang as the cases need, so that they can be checked where no JDK is installed.
package java.lang;

public class Object {
    public native boolean equals(Object other);
    public native int hashCode();
    public native String toString();
    public final native Class<?> getClass();
    protected native Object clone() throws CloneNotSupportedException;
}

public final class String implements CharSequence, Comparable<String>, java.io.Serializable {
    private int hash;
    public native int length();
    public native boolean isEmpty();
    public native String trim();
    public native int compareTo(String other);
    public static native String valueOf(int value);
    public static native String valueOf(Object value);
}

public abstract class Number implements java.io.Serializable { public native int intValue(); }
public final class Byte extends Number {}
public final class Short extends Number {}
public final class Integer extends Number implements Comparable<Integer> {
    public static final int MAX_VALUE = 0x7fffffff;
    public native int compareTo(Integer other);
    public native String toString();
    public static native String toString(int value);
}
public final class Long extends Number {}
public final class Float extends Number {}
public final class Double extends Number {}
public final class Boolean {}
public final class Character {}
public final class Void {}
public final class Class<T> {}
public abstract class Record {}
public abstract class Enum<E extends Enum<E>> implements Comparable<E> {
    public final native int ordinal();
    public final native int compareTo(E other);
}

public class Throwable {}
public class Error extends Throwable {}
public class Exception extends Throwable {}
public class RuntimeException extends Exception {}
public class CloneNotSupportedException extends Exception {}
public class InterruptedException extends Exception {}

public interface CharSequence { int length(); }
public interface Cloneable {}
public interface Comparable<T> { int compareTo(T other); }
public interface Iterable<T> {}
public interface Runnable { void run(); }
public interface AutoCloseable { void close() throws Exception; }
public @interface Override {}
public @interface FunctionalInterface {}
