package dev.muskox.pipeline.internal.database;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.files.UserPaths;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlite.JDBC;
import org.sqlite.SQLiteConfig;

/** A connection to the SQLite file, whose failures read as our errors. */
public final class Database implements AutoCloseable {
    /** "MXPS". */
    private static final int APPLICATION = 0x4d585053;

    private static final int VERSION = 1;
    private static final int PATIENCE_MILLIS = 30_000;

    /** Makes a value of a result's current row. */
    public interface Row<T> {
        T read(ResultSet row) throws SQLException;
    }

    private final Path file;
    private final Connection connection;
    private final Map<String, PreparedStatement> statements = new HashMap<>();

    private Database(Path file, boolean writable) {
        this.file = file;
        var config = new SQLiteConfig();
        config.setReadOnly(!writable);
        config.setBusyTimeout(PATIENCE_MILLIS);
        config.setGetGeneratedKeys(false);
        try {
            connection =
                    JDBC.createConnection("jdbc:sqlite:" + file.toAbsolutePath().toUri(), config.toProperties());
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    public static Database open(Path file, boolean writable) {
        if (!writable && !Files.exists(file)) {
            throw UserPaths.notFound(file);
        }
        var database = new Database(file, writable);
        try {
            database.checkFormat(writable);
            return database;
        } catch (RuntimeException e) {
            database.close();
            throw e;
        }
    }

    /** The folder beside the database for a run's lock, heartbeats and states. */
    public static Path folderOf(Path file, String run) {
        return file.resolveSibling(file.getFileName() + "-runs").resolve(run);
    }

    private void checkFormat(boolean writable) {
        boolean isNew = number("SELECT count(*) FROM sqlite_master") == 0;
        if (isNew && !writable) {
            throw new MuskoxException(file + " holds no run yet.");
        }
        if (!isNew && number("PRAGMA application_id") != APPLICATION) {
            throw new MuskoxException(file + " is not a pipeline's database. Name another file.");
        }
        if (number("PRAGMA user_version") > VERSION) {
            throw new MuskoxException(file + " has a format from a later version of Muskox. Upgrade to open it.");
        }
        if (writable) {
            query("PRAGMA journal_mode = WAL", row -> row.getString(1));
            // Parts and sums are deleted once a checkpoint has replaced them, so it must outlast a loss of power.
            update("PRAGMA synchronous = FULL");
        }
        if (isNew) {
            transaction(() -> {
                Stream.of(schema().split(";\\s*\n")).forEach(this::update);
                update("PRAGMA application_id = " + APPLICATION);
                update("PRAGMA user_version = " + VERSION);
            });
        }
    }

    private static String schema() {
        try (InputStream in = Objects.requireNonNull(Database.class.getResourceAsStream("schema.sql"))) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void transaction(Runnable work) {
        update("BEGIN IMMEDIATE");
        try {
            work.run();
            update("COMMIT");
        } catch (RuntimeException e) {
            try {
                update("ROLLBACK");
            } catch (MuskoxException alreadyUndone) {
                e.addSuppressed(alreadyUndone);
            }
            throw e;
        }
    }

    /** Returns the number of rows changed. */
    int update(String sql, @Nullable Object... values) {
        try {
            return bound(sql, values).executeUpdate();
        } catch (SQLException e) {
            // The driver closes a statement that fails.
            statements.remove(sql);
            throw failure(e);
        }
    }

    public <T> List<T> query(String sql, Row<T> reader, @Nullable Object... values) {
        try (ResultSet rows = bound(sql, values).executeQuery()) {
            List<T> all = new ArrayList<>();
            while (rows.next()) {
                all.add(reader.read(rows));
            }
            return all;
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    public long number(String sql, @Nullable Object... values) {
        return query(sql, row -> row.getLong(1), values).getFirst();
    }

    private PreparedStatement bound(String sql, @Nullable Object[] values) throws SQLException {
        PreparedStatement statement = statements.get(sql);
        if (statement == null) {
            statement = connection.prepareStatement(sql);
            statements.put(sql, statement);
        }
        for (int i = 0; i < values.length; i++) {
            statement.setObject(i + 1, values[i]);
        }
        return statement;
    }

    private MuskoxException failure(SQLException cause) {
        String reason = String.valueOf(cause.getMessage()).replaceFirst("^\\[\\w+] .*\\((.*)\\)$", "$1");
        // SQLite calls it an I/O error when its log or its shared memory cannot grow.
        boolean full = reason.contains("I/O")
                && Objects.requireNonNull(file.toAbsolutePath().getParent())
                                .toFile()
                                .getUsableSpace()
                        < 1 << 20;
        return new MuskoxException(
                "Cannot use the database " + file + ": " + (full ? "the disk is full" : reason) + ".", cause);
    }

    @Override
    public void close() {
        try {
            connection.close();
        } catch (SQLException e) {
            throw failure(e);
        }
    }
}
