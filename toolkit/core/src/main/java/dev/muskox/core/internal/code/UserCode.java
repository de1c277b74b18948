package dev.muskox.core.internal.code;

import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassModel;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Instruction;
import java.lang.classfile.Label;
import java.lang.classfile.MethodModel;
import java.lang.classfile.Opcode;
import java.lang.classfile.constantpool.ClassEntry;
import java.lang.classfile.constantpool.PoolEntry;
import java.lang.classfile.constantpool.Utf8Entry;
import java.lang.classfile.instruction.BranchInstruction;
import java.lang.classfile.instruction.ConstantInstruction;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.InvokeDynamicInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.LabelTarget;
import java.lang.classfile.instruction.LookupSwitchInstruction;
import java.lang.classfile.instruction.SwitchCase;
import java.lang.classfile.instruction.TableSwitchInstruction;
import java.lang.constant.ConstantDesc;
import java.lang.constant.DirectMethodHandleDesc;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Field;
import java.security.CodeSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The code that a user wrote, as far as some objects lead to it: its instructions, and the static variables that it
 * reads, which include a notebook's variables. Libraries in jars are left out.
 */
final class UserCode {
    /** JShell numbers its classes by the order in which cells were run, and javac its lambdas by their surroundings. */
    private static final Pattern ACCIDENTAL =
            Pattern.compile("\\$JShell\\$\\d+[A-Z]*|lambda\\$[\\w$]+|/0x\\p{XDigit}+");

    private static final Pattern CLASS_IN_DESCRIPTOR = Pattern.compile("L([\\w/$]+)[;<]");

    final StringBuilder instructions = new StringBuilder();
    final Deque<Field> unreadVariables = new ArrayDeque<>();
    private final Set<String> ownJars = new HashSet<>();
    private final Set<String> visited = new HashSet<>();
    private final Map<Class<?>, Optional<byte[]>> files = new LinkedHashMap<>();

    static String normalised(String text) {
        return ACCIDENTAL.matcher(text).replaceAll("");
    }

    /** A JBang script or a Maven project is in a jar too. */
    void own(Class<?> type) {
        if (!type.getName().startsWith("dev.muskox.")) {
            ownJars.add(origin(type));
        }
    }

    boolean includes(Class<?> type) {
        return type.getClassLoader() != null
                && !type.getClassLoader().equals(ClassLoader.getPlatformClassLoader())
                && !type.isArray()
                && !isToolkit(type)
                && (!origin(type).endsWith(".jar") || ownJars.contains(origin(type)));
    }

    /** A build or an IDE has the toolkit's own classes in folders too. */
    private static boolean isToolkit(Class<?> type) {
        return type.getName().startsWith("dev.muskox.") && origin(type).endsWith("/target/classes/");
    }

    private static String origin(Class<?> type) {
        CodeSource source = type.getProtectionDomain().getCodeSource();
        return source == null ? "" : String.valueOf(source.getLocation());
    }

    void visit(SerializedLambda lambda, Class<?> host) {
        own(host);
        visit(host, lambda.getImplClass(), lambda.getImplMethodName(), lambda.getImplMethodSignature());
        model(host);
    }

    void visit(@Nullable Class<?> type) {
        if (type != null && includes(type) && visited.add(type.getName())) {
            if (type.isHidden()) {
                visit(type.getNestHost());
                return;
            }
            model(type).ifPresent(model -> model.methods().forEach(method -> visit(type, method)));
            visit(type.getSuperclass());
            Stream.of(type.getInterfaces()).forEach(this::visit);
        }
    }

    private void visit(Class<?> from, String owner, String name, String descriptor) {
        find(from, owner)
                .ifPresent(type -> model(type).stream()
                        .flatMap(model -> model.methods().stream())
                        .filter(method -> !name.equals("<init>")
                                && method.methodName().equalsString(name)
                                && method.methodType().equalsString(descriptor))
                        .findFirst()
                        .ifPresentOrElse(method -> visit(type, method), () -> visit(type)));
    }

    private void visit(Class<?> type, MethodModel method) {
        String name = method.methodName().stringValue();
        if (name.equals("$deserializeLambda$") || !visited.add(type.getName() + "." + name + method.methodType())) {
            return;
        }
        method.code().ifPresent(code -> {
            Map<Label, Integer> positions = new HashMap<>();
            int count = 0;
            for (CodeElement element : code) {
                count += element instanceof Instruction ? 1 : 0;
                if (element instanceof LabelTarget target) {
                    positions.put(target.label(), count);
                }
            }
            Function<Label, Integer> number = label -> positions.getOrDefault(label, 0);
            for (CodeElement element : code) {
                String text = switch (element) {
                    case ConstantInstruction constant -> "constant " + constant.constantValue();
                    case BranchInstruction branch -> branch.opcode() + " " + number.apply(branch.target());
                    case TableSwitchInstruction choice -> cases(choice.cases(), number);
                    case LookupSwitchInstruction choice -> cases(choice.cases(), number);

                    case InvokeDynamicInstruction call -> call.name() + " " + call.bootstrapArgs();
                    case Instruction other -> other.toString();
                    default -> "";
                };
                instructions.append(normalised(text));
                follow(type, element);
            }
        });
    }

    private static String cases(List<SwitchCase> cases, Function<Label, Integer> number) {
        return cases.stream()
                .map(each -> each.caseValue() + ":" + number.apply(each.target()))
                .toList()
                .toString();
    }

    private void follow(Class<?> from, CodeElement element) {
        if (element instanceof InvokeInstruction call) {
            visit(
                    from,
                    call.owner().asInternalName(),
                    call.name().stringValue(),
                    call.type().stringValue());
        } else if (element instanceof InvokeDynamicInstruction call) {
            for (ConstantDesc argument : call.bootstrapArgs()) {
                if (argument instanceof DirectMethodHandleDesc handle) {
                    visit(
                            from,
                            handle.owner().descriptorString().replaceAll("^L|;$", ""),
                            handle.methodName(),
                            handle.lookupDescriptor());
                }
            }
        } else if (element instanceof FieldInstruction access && access.opcode() == Opcode.GETSTATIC) {
            find(from, access.owner().asInternalName()).stream()
                    .flatMap(type -> Stream.of(type.getDeclaredFields()))
                    .filter(field -> access.name().equalsString(field.getName())
                            && !field.isSynthetic()
                            && visited.add(field.toString())
                            && field.trySetAccessible())
                    .forEach(unreadVariables::add);
        }
    }

    /** The class files that were visited, and all of the user's that they mention. */
    Map<Class<?>, byte[]> classFiles() {
        Map<Class<?>, byte[]> all = new HashMap<>();
        Deque<Class<?>> next = new ArrayDeque<>(files.keySet());
        for (Class<?> type = next.poll(); type != null; type = next.poll()) {
            Class<?> from = type;
            Optional<byte[]> file = all.containsKey(type) ? Optional.empty() : file(type);
            if (file.isPresent()) {
                all.put(type, file.get());
                for (PoolEntry entry : ClassFile.of().parse(file.get()).constantPool()) {
                    Stream<String> names = switch (entry) {
                        case ClassEntry named -> Stream.of(named.asInternalName());
                        case Utf8Entry text ->
                            CLASS_IN_DESCRIPTOR.matcher(text).results().map(match -> match.group(1));
                        default -> Stream.empty();
                    };
                    names.forEach(name -> find(from, name).ifPresent(next::add));
                }
            }
        }
        return all;
    }

    private Optional<Class<?>> find(Class<?> from, String internalName) {
        try {
            return Optional.<Class<?>>of(Class.forName(internalName.replace('/', '.'), false, from.getClassLoader()))
                    .filter(this::includes);
        } catch (ClassNotFoundException | LinkageError e) {
            return Optional.empty();
        }
    }

    private Optional<ClassModel> model(Class<?> type) {
        return file(type).map(ClassFile.of()::parse);
    }

    private Optional<byte[]> file(Class<?> type) {
        return files.computeIfAbsent(type, _ -> {
            Optional<byte[]> file = includes(type) ? ClassFiles.of(type) : Optional.empty();
            if (file.isEmpty() && includes(type)) {
                // Code that cannot be read is taken to differ from any other.
                instructions
                        .append(System.identityHashCode(type))
                        .append(ProcessHandle.current().pid());
            }
            return file;
        });
    }
}
