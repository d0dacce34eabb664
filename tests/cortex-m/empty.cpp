// The start-up code alone, against which the Montgomery ring's size is measured.
int main() { return 0; }
