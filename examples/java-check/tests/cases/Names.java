import static other.Base.twice;
import other.Base;
import other.Base.*;
import other.Twin.*;

class Names extends Base {
    interface Left { int SIZE = 1; }
    interface Right { int SIZE = 2; }
    static class Both implements Left, Right {
        int size = SIZE; // error: ambiguous
    }

    int early = late + 1; // error: before its declaration
    int late = twice(LIMIT);
    int late; // error: already defined

    void access(Base base, Names names) {
        names.guarded = guarded;
        base.guarded = 1; // error: protected access
        base.local = 1; // error: package access
        base.secret = 1; // error: private access
        base.hook(); // error: protected access
        new Base(); // error: protected access
        new Base() {};
        Base.Hidden hidden; // error: package access
    }

    void unknown(int count) {
        Missing missing = null; // error: cannot find `Missing`
        missing.anything(missing.at + 1).all();
        count = absent + 1; // error: cannot find `absent`
        absent(count); // error: cannot find the method `absent`
        int count = 0; // error: already defined
        for (int i = 0; i < 1; i++) {}
        i++; // error: cannot find `i`
    }

    static void statics() {
        int copy = early; // error: static context
        access(null, null); // error: static context
        Object self = this; // error: static context
        new Inner(); // error: static context
        new Names().new Inner();
    }

    boolean patterns(Object value) {
        if (!(value instanceof String text) || text.isEmpty()) {
            return text == null; // error: cannot find `text`
        }
        return value instanceof Integer number && number > text.length();
    }

    class Inner {}
}

class Unrelated<T> {
    Shared shared; // error: ambiguous
    static T instance; // error: static context
}
