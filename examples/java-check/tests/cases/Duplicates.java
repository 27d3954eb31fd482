class Duplicates {
    class Inner {}
    class Inner {} // error: already defined

    void same(Comparable<String> strings) {}
    void same(Comparable<Integer> integers) {} // error: already defined
    void parameters(int twin, int twin) {} // error: already defined
}
