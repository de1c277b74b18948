import dev.muskox.cli.Main;
import dev.muskox.pipeline.Component;
import java.io.File;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import picocli.CommandLine;

/** Prints every public name: ./muskox --with atoms,bench,spark run scripts/ListApi.java > .ci/api.txt */
final class ListApi {
    void main() throws Exception {
        Set<String> lines = new TreeSet<>();
        for (String jar : System.getProperty("java.class.path").split(File.pathSeparator)) {
            if (Path.of(jar).getFileName().toString().matches("muskox-(?!cli|bench).*")) {
                try (var zip = new ZipFile(jar)) {
                    for (ZipEntry entry : Collections.list(zip.entries())) {
                        String name = entry.getName().replace('/', '.');
                        if (name.endsWith(".class") && !name.contains(".internal.")) {
                            list(
                                    Class.forName(
                                            name.substring(0, name.length() - ".class".length()),
                                            false,
                                            Main.class.getClassLoader()),
                                    lines);
                        }
                    }
                }
            }
        }
        Method commands = Main.class.getDeclaredMethod("commands", String.class);
        commands.setAccessible(true);
        list((CommandLine) commands.invoke(null, ""), lines);
        for (Component component : Component.all()) {
            lines.add("job " + component.name());
            component
                    .parameters()
                    .forEach(parameter ->
                            lines.add("job " + component.name() + " " + parameter.name() + " " + parameter.type()));
        }
        lines.forEach(IO::println);
    }

    void list(CommandLine command, Set<String> lines) {
        String name = command.getCommandSpec().qualifiedName();
        lines.add(name);
        command.getCommandSpec().options().stream()
                .flatMap(option -> Stream.of(option.names()))
                .filter(flag -> !flag.matches("-h|-V|--help|--version"))
                .forEach(flag -> lines.add(name + " " + flag));
        command.getSubcommands().values().forEach(inner -> list(inner, lines));
    }

    boolean isPublic(Class<?> type) {
        return type == null || (Modifier.isPublic(type.getModifiers()) && isPublic(type.getEnclosingClass()));
    }

    void list(Class<?> type, Set<String> lines) {
        if (!isPublic(type)) {
            return;
        }
        String name = type.getName().substring("dev.muskox.".length());
        lines.add(name + " "
                + (type.isInterface() ? "interface" : type.isEnum() ? "enum" : type.isRecord() ? "record" : "class"));
        Stream.concat(Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
                .map(parent -> shortened(parent))
                .filter(parent -> !parent.matches("Object|Record|Enum<.*|.*\\.internal\\..*"))
                .forEach(parent -> lines.add(name + " is " + parent));
        Stream.of(type.getDeclaredFields(), type.getDeclaredConstructors(), type.getDeclaredMethods())
                .<Member>flatMap(Stream::of)
                .filter(member -> usersCanCall(member))
                .filter(member -> !member.getName()
                        .matches(type.isEnum() ? "values|valueOf|toString" : "toString|hashCode|equals"))
                .forEach(member -> lines.add(name + " " + signature(member)));
    }

    /** They can neither extend a final or sealed class, nor make the arguments of a constructor that takes an internal type. */
    boolean usersCanCall(Member member) {
        Class<?> owner = member.getDeclaringClass();
        boolean extendable = !Modifier.isFinal(owner.getModifiers()) && !owner.isSealed();
        return (Modifier.isPublic(member.getModifiers()) || (extendable && Modifier.isProtected(member.getModifiers())))
                && !member.isSynthetic()
                && !(member instanceof Constructor<?> && signature(member).contains(".internal."));
    }

    String signature(Member member) {
        String kind = Modifier.toString(member.getModifiers() & (Modifier.STATIC | Modifier.ABSTRACT));
        String parameters = member instanceof Executable code
                ? Stream.of(code.getGenericParameterTypes())
                                .map(each -> shortened(each))
                                .collect(Collectors.joining(", ", "(", ")"))
                                .replaceFirst("\\[]\\)$", code.isVarArgs() ? "...)" : "[])")
                        + Stream.of(code.getGenericExceptionTypes())
                                .map(each -> " throws " + shortened(each))
                                .collect(Collectors.joining())
                : "";
        return (switch (member) {
                            case Field field -> field.getName() + ": " + shortened(field.getGenericType());
                            case Method method ->
                                method.getName() + parameters + ": " + shortened(method.getGenericReturnType());
                            default -> "new" + parameters;
                        }
                        + " " + kind)
                .strip();
    }

    /** A type of an internal package keeps its whole name, so that it stands out. */
    String shortened(Type type) {
        return type.getTypeName().replaceAll("(?<![\\w.])(?![\\w.]*\\.internal\\.)([a-z]\\w*\\.)+", "");
    }
}
