package dev.muskox.launcher;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.spi.ToolProvider;

/** Takes the toolkit away from the checkout: into a Maven repository, an archive, or a folder for pip's package. */
record Packaging(Jars jars) {
    private static final List<String> AS_THEY_ARE = List.of(
            "README.md",
            "LICENSE",
            "docs",
            "environment",
            "notebooks",
            "scripts/benchmarks",
            "scripts/jbang",
            "launcher/jdk.sh",
            "launcher/jdk.cmd",
            "launcher/jdks.txt");

    void install(List<String> options) throws IOException {
        var build = new MavenBuild(jars);
        build.run(
                build.maven("--quiet", "-DskipTests", options, "install"),
                Command::succeedsAside,
                "Maven could not install the toolkit.");
        System.out.println("Installed dev.muskox:muskox-notebook:" + jars.version());
    }

    /** The native libraries are this platform's, so its name is part of the archive's. */
    void archive(Path folder) throws IOException {
        new MavenBuild(jars).ifStale();
        String name = "muskox-" + jars.version();
        String processor = System.getProperty("os.arch").replace("amd64", "x86_64");
        Path archive = folder.resolve(name + "-"
                + (Installation.MAC
                        ? "darwin-" + processor.replace("aarch64", "arm64")
                        : (Installation.WINDOWS ? "windows-" : "linux-") + processor)
                + ".tar.gz");
        Path draft = Folders.draftOf(archive);
        try {
            layOut(draft.resolve(name));
            if (!new Command("tar", "-czf", "archive", name).in(draft).succeedsAside()) {
                throw new Failure("tar could not write " + archive + ".");
            }
            Files.move(draft.resolve("archive"), archive, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Folders.delete(draft);
        }
        System.out.println(archive);
    }

    /** All that runs without the sources. */
    void layOut(Path target) throws IOException {
        new MavenBuild(jars).ifStale();
        Path root = jars.installation().root();
        for (String name : AS_THEY_ARE) {
            Folders.copy(root.resolve(name), target.resolve(name));
        }
        for (String name : List.of("muskox", "muskox.cmd")) {
            Folders.copy(root.resolve(name), target.resolve("bin", name));
        }
        compileLauncher(root, target.resolve("launcher", "launcher.jar"));
        copy(jars.base(), target.resolve("lib"));
        for (String module : jars.modules()) {
            copy(jars.of(module), target.resolve("lib", module));
        }
    }

    /** Two libraries may have jars of the same name, and their order must stay. */
    private static void copy(List<String> files, Path folder) throws IOException {
        for (int i = 0; i < files.size(); i++) {
            String name = String.format(Locale.ROOT, "%03d-%s", i, new File(files.get(i)).getName());
            Folders.copy(Path.of(files.get(i)), folder.resolve(name));
        }
    }

    static void compileLauncher(Path root, Path jar) throws IOException {
        Path draft = Folders.draftOf(jar);
        String classes = draft.resolve("classes").toString();
        Path packed = draft.resolve("launcher.jar");
        // Joining strings the old way spares each start the set-up of the new one.
        List<String> javac = new ArrayList<>(List.of("-XDstringConcat=inline", "-proc:none", "-d", classes));
        Folders.list(root.resolve("launcher/src/main/java/dev/muskox/launcher"), "", ".java")
                .forEach(source -> javac.add(source.toString()));
        try {
            tool("javac", javac);
            tool("jar", List.of("-c0fe", packed.toString(), Launcher.class.getName(), "-C", classes, "."));
            Files.move(packed, jar, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Folders.delete(draft);
        }
    }

    private static void tool(String name, List<String> arguments) {
        if (ToolProvider.findFirst(name).orElseThrow().run(System.err, System.err, arguments.toArray(String[]::new))
                != 0) {
            throw new Failure("The launcher could not be compiled.");
        }
    }
}
