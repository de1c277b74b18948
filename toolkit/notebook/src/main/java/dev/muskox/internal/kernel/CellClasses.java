package dev.muskox.internal.kernel;

import dev.muskox.core.internal.code.ClassFiles;
import java.io.ByteArrayInputStream;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassHierarchyResolver;
import java.lang.classfile.ClassTransform;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.CodeElement;
import java.lang.classfile.CodeTransform;
import java.lang.classfile.Label;
import java.lang.classfile.MethodModel;
import java.lang.classfile.MethodTransform;
import java.lang.classfile.Opcode;
import java.lang.classfile.instruction.BranchInstruction;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.LabelTarget;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDescs;
import java.util.AbstractMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for the kernel's map of the classes that cells have compiled to. The kernel's loader gets them with calls
 * to {@link Interrupts}. Pipelines get them as compiled, to notice edits and to send the code to Spark.
 */
final class CellClasses extends AbstractMap<String, byte[]> {
    private static final ClassDesc INTERRUPTS = ClassDesc.of(Interrupts.class.getName());

    private final Map<String, byte[]> compiled;
    private final ClassLoader loader;

    private CellClasses(Map<String, byte[]> compiled, ClassLoader loader) {
        this.compiled = compiled;
        this.loader = loader;
    }

    @SuppressWarnings("unchecked")
    static void install(ClassLoader loader) {
        Object delegate = Reflection.get(loader, "this$0");
        var compiled = (Map<String, byte[]>) Reflection.get(delegate, "declaredClasses");
        ClassFiles.alsoLookIn(type -> Optional.ofNullable(compiled.get(type.getName())));
        Reflection.set(delegate, "declaredClasses", new CellClasses(compiled, loader));
    }

    @Override
    public Set<Entry<String, byte[]>> entrySet() {
        return compiled.entrySet();
    }

    @Override
    public byte @Nullable [] put(String name, byte[] file) {
        return compiled.put(name, file);
    }

    @Override
    public byte @Nullable [] get(Object name) {
        byte[] file = compiled.get(name);
        try {
            return file == null ? null : withChecks(file);
        } catch (IllegalArgumentException tooLong) {
            // A method near the limit of 64 KB still runs, as library code does.
            return file;
        }
    }

    private byte[] withChecks(byte[] file) {
        // A snippet's classes may refer to each other, and loading one from here would define it twice.
        var hierarchy = ClassHierarchyResolver.ofResourceParsing(type -> {
                    byte[] other = compiled.get(
                            type.descriptorString().replaceAll("^L|;$", "").replace('/', '.'));
                    return other == null ? null : new ByteArrayInputStream(other);
                })
                .orElse(ClassHierarchyResolver.ofClassLoading(loader));
        var files = ClassFile.of(ClassFile.ClassHierarchyResolverOption.of(hierarchy));
        ClassTransform everyMethod = (builder, element) -> {
            if (element instanceof MethodModel method) {
                builder.transformMethod(
                        method,
                        MethodTransform.transformingCode(CodeTransform.ofStateful(
                                () -> new Checks(method.methodName().stringValue()))));
            } else {
                builder.with(element);
            }
        };
        return files.transformClass(files.parse(file), everyMethod);
    }

    /** Code that never ends must call a method or jump back. */
    private static final class Checks implements CodeTransform {
        private final String method;
        private final Set<Label> passed = new HashSet<>();

        Checks(String method) {
            this.method = method;
        }

        @Override
        public void atStart(CodeBuilder code) {
            // A class whose initialiser fails is lost for good.
            if (!method.equals(ConstantDescs.CLASS_INIT_NAME)) {
                call(code, method.equals(Interrupts.SNIPPET_METHOD) ? "enter" : "check");
            }
        }

        @Override
        public void accept(CodeBuilder code, CodeElement element) {
            switch (element) {
                case LabelTarget target -> passed.add(target.label());
                case BranchInstruction jump when passed.contains(jump.target()) -> call(code, "check");
                // A library call that ends long after its interrupt must not change a variable under a later cell.
                case FieldInstruction access
                when access.opcode() == Opcode.PUTSTATIC && !method.equals(ConstantDescs.CLASS_INIT_NAME) ->
                    call(code, "check");
                default -> {}
            }
            code.with(element);
        }

        private static void call(CodeBuilder code, String name) {
            code.invokestatic(INTERRUPTS, name, ConstantDescs.MTD_void);
        }
    }
}
