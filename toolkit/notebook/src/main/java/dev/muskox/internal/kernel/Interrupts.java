package dev.muskox.internal.kernel;

import dev.muskox.core.internal.text.Warnings;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MutableCallSite;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Stops an interrupted cell's own code, which {@link CellClasses} has made call {@link #check()}. The cell's work is on
 * its own thread, the threads started since it began, and those of parallel streams. Earlier cells' threads go on.
 */
public final class Interrupts {
    /** What JShell calls the method that holds a statement. */
    static final String SNIPPET_METHOD = "do_it$";

    /** For work that heeds {@link Thread#interrupt()} to end by itself. */
    private static final Duration NOTICE = Duration.ofMillis(100);
    /** After a thread's first {@link Stop}, for its finally blocks. Then every check throws, so no catch can go on. */
    private static final Duration TIDYING = Duration.ofMillis(300);

    private static final Duration PATIENCE = Duration.ofSeconds(2);
    private static final Duration PAUSE = Duration.ofMillis(25);

    /** The JIT takes this for a constant and recompiles when it changes, so a check costs nothing. A volatile read would. */
    private static final MutableCallSite ARMED = new MutableCallSite(MethodHandles.constant(boolean.class, false));

    private static final MethodHandle IS_ARMED = ARMED.dynamicInvoker();
    private static final Set<Thread> OWN = ConcurrentHashMap.newKeySet();
    /** Still inside a library when their cell ended. They are stopped when they come out. */
    private static final Set<Thread> LATE = ConcurrentHashMap.newKeySet();

    private static final Map<Thread, Long> FIRST_STOPPED = new ConcurrentHashMap<>();

    private static volatile long lastEarlierThread = Long.MAX_VALUE;
    private static volatile boolean requested;
    private static volatile boolean stopping;

    /** An error, so that {@code catch (Exception e)} lets it pass. */
    static final class Stop extends Error {
        Stop() {
            super("Interrupted.", null, false, false);
        }
    }

    private Interrupts() {}

    /** Cells call this at the start of each statement. */
    public static void enter() {
        Thread thread = Thread.currentThread();
        if (LATE.contains(thread) && isOutermostSnippet()) {
            // The kernel's pool has handed out the thread again.
            LATE.remove(thread);
        }
        OWN.add(thread);
        if (requested) {
            // The kernel itself drops an interrupt that comes while a statement is compiled.
            throw new Stop();
        }
        check();
    }

    /** Cells call this in each method and each round of a loop. */
    public static void check() {
        if (isArmed()) {
            stopIfMeant(Thread.currentThread());
        }
    }

    private static boolean isArmed() {
        try {
            return (boolean) IS_ARMED.invokeExact();
        } catch (Error e) {
            throw e;
        } catch (Throwable e) {
            throw new IllegalStateException("A constant throws nothing", e);
        }
    }

    private static void stopIfMeant(Thread thread) {
        if ((stopping && worksForCell(thread)) || LATE.contains(thread)) {
            Long first = FIRST_STOPPED.putIfAbsent(thread, System.nanoTime());
            if (first == null) {
                // An interrupted thread can neither print nor write to a channel, which its finally blocks may do.
                Thread.interrupted();
                endQuietly(thread);
            }
            if (first == null || System.nanoTime() - first > TIDYING.toNanos()) {
                throw new Stop();
            }
        }
    }

    private static void endQuietly(Thread thread) {
        Thread.UncaughtExceptionHandler usual = thread.getUncaughtExceptionHandler();
        thread.setUncaughtExceptionHandler((dying, thrown) -> {
            if (!(thrown instanceof Stop)) {
                usual.uncaughtException(dying, thrown);
            }
        });
    }

    static void beginCell() {
        requested = false;
        OWN.clear();
        // Threads are numbered in the order of their creation.
        lastEarlierThread = new Thread(() -> {}).threadId();
    }

    static void request() {
        requested = true;
    }

    /** After an interrupt, waits for the cell's work to stop, and names what does not. */
    static void endCell() {
        if (!requested) {
            return;
        }
        awaitQuiet(NOTICE).keySet().forEach(Thread::interrupt);
        stopping = true;
        rearm();
        // Virtual threads are not listed, so they cannot be waited for.
        LockSupport.parkNanos(NOTICE.toNanos());
        Map<Thread, StackTraceElement[]> busy = awaitQuiet(PATIENCE);
        LATE.addAll(busy.keySet());
        stopping = false;
        requested = false;
        rearm();
        if (!busy.isEmpty()) {
            Warnings.warn(busy.values().stream()
                            .map(Interrupts::libraryCall)
                            .distinct()
                            .sorted()
                            .collect(Collectors.joining(", "))
                    + " is still running, because it does not heed an interrupt. You can run other cells meanwhile,"
                    + " and this one will not go on. To end it now, restart the kernel.");
            Thread.ofPlatform().daemon().start(Interrupts::awaitLate);
        }
    }

    private static void awaitLate() {
        while (!LATE.isEmpty()) {
            LockSupport.parkNanos(NOTICE.toNanos());
            LATE.removeIf(thread -> !isBusy(thread, thread.getStackTrace()));
        }
        rearm();
    }

    private static synchronized void rearm() {
        if (!stopping) {
            FIRST_STOPPED.keySet().retainAll(LATE);
        }
        ARMED.setTarget(MethodHandles.constant(boolean.class, stopping || !LATE.isEmpty()));
        MutableCallSite.syncAll(new MutableCallSite[] {ARMED});
    }

    /** Returns the threads that are still busy, with their stacks. */
    private static Map<Thread, StackTraceElement[]> awaitQuiet(Duration longest) {
        long started = System.nanoTime();
        while (true) {
            Map<Thread, StackTraceElement[]> busy = new HashMap<>(Thread.getAllStackTraces());
            busy.entrySet().removeIf(each -> !worksForCell(each.getKey()) || !isBusy(each.getKey(), each.getValue()));
            if (busy.isEmpty() || System.nanoTime() - started > longest.toNanos()) {
                return busy;
            }
            LockSupport.parkNanos(PAUSE.toNanos());
        }
    }

    private static boolean worksForCell(Thread thread) {
        return OWN.contains(thread) || thread.threadId() > lastEarlierThread || thread instanceof ForkJoinWorkerThread;
    }

    private static boolean isBusy(Thread thread, StackTraceElement[] stack) {
        return (thread.isAlive() && thread.getName().startsWith("muskox-"))
                || Stream.of(stack).anyMatch(Interrupts::isInCell);
    }

    private static boolean isInCell(StackTraceElement frame) {
        return frame.getClassName().startsWith("REPL.");
    }

    /** The method that the user's code or the toolkit called, which says more than the innermost one. */
    private static String libraryCall(StackTraceElement[] stack) {
        List<StackTraceElement> inside = Stream.of(stack)
                .takeWhile(frame -> !isInCell(frame) && !frame.getClassName().startsWith("dev.muskox."))
                .toList();
        if (stack.length == 0) {
            return "A library";
        }
        StackTraceElement call = inside.isEmpty() ? stack[0] : inside.getLast();
        return call.getClassName().replaceFirst(".*[.$]", "") + "." + call.getMethodName();
    }

    private static boolean isOutermostSnippet() {
        long snippets = StackWalker.getInstance()
                .walk(frames -> frames.filter(frame -> frame.getMethodName().equals(SNIPPET_METHOD))
                        .count());
        return snippets == 1;
    }
}
