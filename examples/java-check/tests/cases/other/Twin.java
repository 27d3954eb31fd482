package other;

public class Twin {
    public static class Shared {}
}
