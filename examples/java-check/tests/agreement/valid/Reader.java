import static library.Shelf.*;

import java.io.IOException;
import library.Shelf;

@Label("reader")
class Reader extends Shelf<String> {
    Odd$Name odd;

    int read(Side side, Cover cover, String name, char mark) throws IOException {
        int length = Shelf.of("a", "b").row().first.length() + new Row<>(1).first.length();
        new Plain(new Slot<>("a", 1, 2).item().length());
        fail(new IOException());
        switch (name) { case NAME: break; }
        switch (mark) { case MARK: break; }
        if (cover instanceof Soft soft) length += soft.hashCode();
        while (OPEN) {
            return switch (side) { case LEFT -> length; case RIGHT -> Side.values().length; };
        }
    }
}
