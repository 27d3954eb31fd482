import java.io.OutputStream;
import java.util.Arrays;
import javax.tools.ToolProvider;

/** Runs javac with the given arguments again and again in one JVM, and prints the median of the last runs. */
public class WarmJavac {
    public static void main(String[] arguments) {
        long[] times = new long[6];
        for (int run = 0; run < times.length; run++) {
            long start = System.nanoTime();
            if (ToolProvider.getSystemJavaCompiler().run(null, null, OutputStream.nullOutputStream(), arguments) != 0) System.exit(1);
            times[run] = (System.nanoTime() - start) / 1_000_000;
        }
        long[] last = Arrays.copyOfRange(times, times.length - 3, times.length);
        Arrays.sort(last);
        System.out.println("warm javac: " + last[1] + "ms");
    }
}
