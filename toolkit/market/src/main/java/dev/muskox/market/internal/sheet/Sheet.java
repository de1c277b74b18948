package dev.muskox.market.internal.sheet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.market.internal.read.Limits;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Rows of text cells, from a CSV file, a worksheet or a table. Cells are spans of one UTF-8 buffer, so that numbers and
 * times can be parsed without making a string of each. Cells are trimmed, and rows without text are left out.
 */
public final class Sheet {
    private final String source;
    private final String rowWord;
    private final byte[] text;
    private final int[] spans;
    private final int[] firstCells;
    private final int[] lines;
    private final int rows;
    private final boolean pointIsDecimal;
    private final IntArrayList rawWidths;
    private final List<String> steps;

    private Sheet(Builder builder, byte[] text, boolean pointIsDecimal) {
        this.source = builder.source;
        this.rowWord = builder.rowWord;
        this.text = text;
        this.spans = builder.spans.elements();
        this.firstCells = builder.firstCells.elements();
        this.lines = builder.lines.elements();
        this.rows = builder.lines.size();
        this.pointIsDecimal = pointIsDecimal;
        this.rawWidths = builder.rawWidths;
        this.steps = List.copyOf(builder.steps);
    }

    /** The file, as messages name it. */
    public String source() {
        return source;
    }

    public int rows() {
        return rows;
    }

    /** The number of cells up to the row's last one with text. */
    public int width(int row) {
        return firstCells[row + 1] - firstCells[row];
    }

    public String cell(int row, int column) {
        return new String(text, start(row, column), end(row, column) - start(row, column), UTF_8);
    }

    public List<String> cells(int row) {
        return IntStream.range(0, width(row))
                .mapToObj(column -> cell(row, column))
                .toList();
    }

    /** The cells that one of the first rows has, empty ones too. A workbook's rows have no end. */
    int rawWidth(int row) {
        return rowWord.equals("line") && row < rawWidths.size() ? rawWidths.getInt(row) : Integer.MAX_VALUE;
    }

    /** How it was made from a file that is no flat table, in words. */
    public List<String> steps() {
        return steps;
    }

    /** For a sheet that is made from this one's rows. */
    public Builder reshaped(String step) {
        var builder = new Builder(source).numberedAs(rowWord);
        builder.steps.addAll(steps);
        builder.pointIsDecimal = pointIsDecimal;
        return builder.madeBy(step);
    }

    boolean sameCell(int row, int other, int column) {
        return Arrays.equals(
                text, start(row, column), end(row, column), text, start(other, column), end(other, column));
    }

    public boolean isEmpty(int row, int column) {
        return start(row, column) == end(row, column);
    }

    /** For example "load.csv, line 12". */
    public String place(int row) {
        return source + ", " + rowWord + " " + line(row);
    }

    public int line(int row) {
        return lines[row];
    }

    /** Whether the format itself suggests that 1.234 is a little over one. */
    boolean pointIsDecimal() {
        return pointIsDecimal;
    }

    byte[] text() {
        return text;
    }

    int start(int row, int column) {
        return column < width(row) ? spans[2 * (firstCells[row] + column)] : 0;
    }

    int end(int row, int column) {
        return column < width(row) ? spans[2 * (firstCells[row] + column) + 1] : 0;
    }

    /** Collects cells row by row: either spans of a buffer that is handed over at the end, or strings. */
    public static final class Builder {
        /** Lists need as much again while they grow. */
        private static final long MEMORY = Runtime.getRuntime().maxMemory() / 4;

        private final String source;
        private final IntArrayList spans = new IntArrayList();
        private final IntArrayList firstCells = IntArrayList.of(0);
        private final IntArrayList lines = new IntArrayList();
        private final ByteArrayOutputStream strings = new ByteArrayOutputStream();
        private final IntArrayList rawWidths = new IntArrayList();
        private final List<String> steps = new ArrayList<>();
        private boolean pointIsDecimal = true;
        private int widest;

        /** Rows that did not fit in memory. They are only counted, to find out whether the file is past a limit anyway. */
        private int lostRows;

        private String rowWord = "line";

        public Builder(String source) {
            this.source = source;
        }

        /** What messages call a row, where "line" would mislead. */
        public Builder numberedAs(String word) {
            rowWord = word;
            return this;
        }

        public Builder withLocalNumbers(boolean local) {
            pointIsDecimal = !local;
            return this;
        }

        public Builder madeBy(String step) {
            steps.add(step);
            return this;
        }

        public void addRow(List<String> cells, int line) {
            int width = cells.size();
            while (width > 0 && cells.get(width - 1).isBlank()) {
                width--;
            }
            if (lostRows > 0 || 2L * Integer.BYTES * (spans.size() / 2 + width) + strings.size() > MEMORY) {
                widest = Math.max(widest, width);
                Limits.requireCells(source, (long) lines.size() + ++lostRows, widest);
                return;
            }
            cells.forEach(this::add);
            endRow(line);
        }

        public void add(String cell) {
            int start = strings.size();
            strings.writeBytes(cell.strip().getBytes(UTF_8));
            Limits.requireSize(source, strings.size());
            add(start, strings.size());
        }

        /** Makes room once for this many times what there is so far, instead of growing step by step. */
        void expectGrowth(double factor) {
            Stream.of(spans, firstCells, lines)
                    .forEach(list -> list.ensureCapacity((int) Math.min(2.0 * Limits.CELLS, factor * list.size())));
        }

        /** Adds the rows of a later part of the same buffer, whose first line follows {@code linesBefore}. */
        void append(Builder later, int linesBefore) {
            int cellsBefore = firstCells.topInt();
            spans.addAll(later.spans);
            for (int row = 0; row < later.lines.size(); row++) {
                firstCells.add(cellsBefore + later.firstCells.getInt(row + 1));
                lines.add(linesBefore + later.lines.getInt(row));
            }
            widest = Math.max(widest, later.widest);
            Limits.requireCells(source, lines.size(), widest);
        }

        void add(int start, int end) {
            spans.add(start);
            spans.add(end);
        }

        public void endRow(int line) {
            int first = firstCells.topInt();
            int last = spans.size() / 2;
            int raw = last - first;
            while (last > first && spans.getInt(2 * last - 2) == spans.getInt(2 * last - 1)) {
                last--;
            }
            spans.size(2 * last);
            if (last > first) {
                firstCells.add(last);
                lines.add(line);
                if (rawWidths.size() < Outline.PROBE_ROWS) {
                    rawWidths.add(raw);
                }
                widest = Math.max(widest, last - first);
                Limits.requireCells(source, lines.size(), widest);
            }
        }

        public Sheet build() {
            if (lostRows > 0) {
                throw Limits.needsMemory(source);
            }
            return new Sheet(this, strings.toByteArray(), pointIsDecimal);
        }

        Sheet build(byte[] text, boolean pointIsDecimal) {
            return new Sheet(this, text, pointIsDecimal);
        }
    }
}
