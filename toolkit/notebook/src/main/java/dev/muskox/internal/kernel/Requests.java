package dev.muskox.internal.kernel;

import dev.muskox.core.internal.text.Warnings;
import java.lang.reflect.Modifier;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.dflib.jjava.jupyter.channels.JupyterConnection;
import org.dflib.jjava.jupyter.channels.Loop;
import org.dflib.jjava.jupyter.channels.ShellChannel;
import org.dflib.jjava.jupyter.channels.ShellHandler;
import org.dflib.jjava.jupyter.channels.ShellReplyEnvironment;
import org.dflib.jjava.jupyter.kernel.display.DisplayData;
import org.dflib.jjava.jupyter.messages.Message;
import org.dflib.jjava.jupyter.messages.MessageType;
import org.dflib.jjava.jupyter.messages.reply.CompleteReply;
import org.dflib.jjava.jupyter.messages.reply.InspectReply;
import org.dflib.jjava.jupyter.messages.request.CompleteRequest;
import org.dflib.jjava.jupyter.messages.request.InspectRequest;

/** Wraps JJava's handlers of Jupyter's requests: to run a cell, to interrupt it, Tab, and Shift-Tab. */
record Requests(Problems problems, AddedJars jars, Javadocs javadocs, ColumnNames columns) {
    private static final Duration PAUSE = Duration.ofMillis(5);
    private static final Duration PATIENCE = Duration.ofMinutes(5);

    /** At the kernel's start, extensions are installed before it listens. A client's greeting takes far longer than a pause. */
    void install() {
        connection()
                .ifPresentOrElse(this::wrap, () -> Thread.ofPlatform().daemon().start(this::wrapWhenListening));
    }

    private void wrapWhenListening() {
        for (long pauses = PATIENCE.dividedBy(PAUSE); pauses > 0; pauses--) {
            Optional<JupyterConnection> connection = connection();
            if (connection.isPresent()) {
                wrap(connection.get());
                return;
            }
            LockSupport.parkNanos(PAUSE.toNanos());
        }
        Warnings.warn("This version of JJava keeps its own interrupts and completion.");
    }

    /** JJava shows its connection to no extension, but the thread that reads from it holds it in a lambda. */
    private static Optional<JupyterConnection> connection() {
        var threads = new Thread[Thread.activeCount() + 8];
        Thread.enumerate(threads);
        return Stream.of(threads)
                .filter(Loop.class::isInstance)
                .flatMap(loop -> captured(Reflection.get(loop, "loopBody")))
                .filter(ShellChannel.class::isInstance)
                .findFirst()
                .map(channel -> (JupyterConnection) Reflection.get(channel, "connection"));
    }

    private static Stream<Object> captured(Object value) {
        return value.getClass().isHidden()
                ? Stream.of(value.getClass().getDeclaredFields())
                        .filter(field -> !Modifier.isStatic(field.getModifiers()))
                        .map(field -> Reflection.read(field, value))
                        .filter(Objects::nonNull)
                        .flatMap(Requests::captured)
                : Stream.of(value);
    }

    private void wrap(JupyterConnection connection) {
        var execute = connection.getHandler(MessageType.EXECUTE_REQUEST);
        connection.setHandler(MessageType.EXECUTE_REQUEST, (env, message) -> {
            Interrupts.beginCell();
            execute.handle(env, message);
            // The cell's streams stay open, and its reply waits, until this handler returns.
            Interrupts.endCell();
            problems.warn();
            jars.warn();
        });
        var interrupt = connection.getHandler(MessageType.INTERRUPT_REQUEST);
        connection.setHandler(MessageType.INTERRUPT_REQUEST, (env, message) -> {
            Interrupts.request();
            interrupt.handle(env, message);
        });
        var complete = connection.getHandler(MessageType.COMPLETE_REQUEST);
        connection.setHandler(MessageType.COMPLETE_REQUEST, (env, message) -> complete(env, message, complete));
        connection.setHandler(MessageType.INSPECT_REQUEST, this::inspect);
    }

    private void complete(
            ShellReplyEnvironment env, Message<CompleteRequest> message, ShellHandler<CompleteRequest> usual) {
        String code = message.getContent().getCode();
        int cursor = index(code, message.getContent().getCursorPos());
        int start = CellText.openString(code, cursor);
        if (start < 0) {
            usual.handle(env, message);
            return;
        }
        env.setBusyDeferIdle();
        List<String> names = List.of();
        try {
            names = columns.completing(code.substring(0, start - 1), code.substring(start, cursor));
        } finally {
            // A client waits for its reply whatever happens.
            env.reply(
                    new CompleteReply(names, code.codePointCount(0, start), code.codePointCount(0, cursor), Map.of()));
        }
    }

    private void inspect(ShellReplyEnvironment env, Message<InspectRequest> message) {
        env.setBusyDeferIdle();
        String code = message.getContent().getCode();
        Optional<String> text = Optional.empty();
        try {
            text = javadocs.at(code, index(code, message.getContent().getCursorPos()));
        } finally {
            env.reply(new InspectReply(
                    text.isPresent(), text.map(DisplayData::new).orElseGet(DisplayData::new)));
        }
    }

    /** Jupyter counts code points. */
    private static int index(String code, int cursor) {
        return code.offsetByCodePoints(0, Math.clamp(cursor, 0, code.codePointCount(0, code.length())));
    }
}
