class Finals {
    final int fixed = 1;

    void assign(int[] array) {
        fixed = 2; // error: cannot assign
        array.length = 0; // error: cannot assign
    }
}
