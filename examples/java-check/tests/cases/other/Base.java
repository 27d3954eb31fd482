package other;

public class Base {
    public static final int LIMIT = 3;
    protected int guarded;
    int local;
    private int secret;

    protected Base() {}
    protected void hook() {}
    public static int twice(int value) { return 2 * value; }

    public static class Shared {}
    static class Hidden {}
}
