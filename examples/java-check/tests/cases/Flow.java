import java.io.IOException;

class Flow {
    static final boolean ALWAYS = true;
    final int blank;

    Flow() { this(0); }
    Flow(int value) { blank = value; }
    Flow(long value) {
        if (value > 0) blank = 1;
    } // error: might not have been initialized
    Flow(char value) {
        blank = 1;
        blank = 2; // error: might already
    }

    native void read() throws IOException;

    int assignment(boolean flag, int count) {
        int a, b, c, d, e;
        if (flag && (a = 1) > 0) count = a;
        if (flag) b = 1;
        count = b; // error: might not have been initialized
        count = b;
        while (ALWAYS) { c = 1; break; }
        try { d = 1; read(); } catch (IOException failure) { count++; }
        count = c + d; // error: `d` might not
        switch (count) { case 0: e = 0; break; default: e = 1; }
        final int once;
        while (flag) once = e; // error: might already
        int own = own + 1; // error: might not have been initialized
        return e;
    }

    int reachability(boolean flag) {
        if (false) return 0;
        outer:
        for (;;) { for (;;) { if (flag) break outer; } }
        while (ALWAYS) {}
        return 1; // error: unreachable
    }

    int falls(boolean flag) {
        if (flag) return 1;
    } // error: missing return

    void exceptions() throws InterruptedException {
        read(); // error: unreported exception
        try { throw new InterruptedException(); } catch (Exception precise) { throw precise; }
    }

    void handlers() {
        try { } catch (IOException never) { } // error: never thrown
        try { read(); } catch (Exception all) { } catch (IOException late) { } // error: already been caught
        try (AutoCloseable resource = null) { } // error: unreported exception
        Runnable run = () -> read(); // error: unreported exception
    }

    void capture(int changed, int kept) {
        changed++;
        Runnable run = () -> falls(changed > kept); // error: `changed` must be final
    }
}
