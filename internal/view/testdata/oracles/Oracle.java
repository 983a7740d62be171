import com.sun.source.util.JavacTask;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Scanner;
import java.util.UUID;
import javax.tools.*;

/** Each line in is a source in base 64, in quotes. Each line out is a hash of the tree, or "" if there is none. */
class Oracle {
    public static void main(String[] args) throws Exception {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        JavaFileManager files = compiler.getStandardFileManager(null, null, null);
        for (Scanner lines = new Scanner(System.in); lines.hasNextLine(); ) {
            byte[] source = Base64.getDecoder().decode(lines.nextLine().replace("\"", ""));
            JavaFileObject file = new SimpleJavaFileObject(URI.create("string:///A.java"), JavaFileObject.Kind.SOURCE) {
                @Override
                public CharSequence getCharContent(boolean ignoresErrors) {
                    return new String(source, StandardCharsets.UTF_8);
                }
            };
            DiagnosticCollector<JavaFileObject> errors = new DiagnosticCollector<>();
            JavacTask task = (JavacTask) compiler.getTask(null, files, errors, List.of("-proc:none"), null, List.of(file));
            String tree = task.parse().iterator().next().toString().replaceAll("(?sm)^ */\\*\\*.*?\\*/$|\\R", "");
            UUID hash = UUID.nameUUIDFromBytes(tree.getBytes(StandardCharsets.UTF_8));
            System.out.println("\"" + (errors.getDiagnostics().isEmpty() ? hash : "") + "\"");
        }
    }
}
