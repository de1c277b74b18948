package dev.muskox.market.internal.sheet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Pattern;

/**
 * The fields of a date and time as one cell spells them. It is reused from cell to cell, because files have hundreds of
 * thousands. It reads 2024-01-31T13:00+01:00, 31.01.2024 13:00, 1/31/24 1:00 PM, Jan 31, 2024 and their relatives,
 * and stops at the dash of a range.
 */
public final class Stamp {
    static final int NO_OFFSET = Integer.MIN_VALUE;

    private static final List<String> MONTHS = List.of(
            "jan january januar janvier janv enero ene gennaio gen januari",
            "feb february februar février févr febrero febbraio februari",
            "mar march mär märz mrz mars marzo maart mrt",
            "apr april avril avr abril abr aprile",
            "may mai mayo maggio mag mei maj",
            "jun june juni juin junio giugno giu",
            "jul july juli juillet juil julio luglio lug",
            "aug august août agosto ago augustus",
            "sep sept september septembre septiembre settembre set",
            "oct october okt oktober octobre octubre ottobre ott",
            "nov november novembre noviembre",
            "dec december dez dezember décembre déc diciembre dic dicembre");
    private static final Map<String, Integer> MONTH_BY_NAME = new HashMap<>();
    private static final Pattern WEEKDAY =
            Pattern.compile("mon|tue|wed|thu|fri|sat|sun|\\w+day|mo|di|mi|do|fr|sa|so|\\w+tag|mittwoch");

    static {
        for (int month = 1; month <= 12; month++) {
            for (String name : MONTHS.get(month - 1).split(" ", -1)) {
                MONTH_BY_NAME.put(name, month);
            }
        }
    }

    int year;
    /** If {@link #orderInDoubt}, these hold the first and second number, as if the day came first. */
    int day;

    int month;
    boolean orderInDoubt;
    boolean dotted;
    boolean hasTime;
    int secondOfDay;
    int offset;
    /** An abbreviation such as "cest" right after the time, or empty. */
    String abbreviation = "";
    /** Where the cell's second half begins if it is a range, or else its end. */
    int rest;

    private byte[] text = {};
    private int at;
    private int end;
    private int digits;
    private String lastWord = "";
    private int lastWordAt;
    private int lastWordEnd;

    /** Whether a dash right after a time begins a range, as in 13:00-14:00, and not an offset. */
    boolean dashIsRange;

    /** Where a cell with only times of day is a range, its end; else -1. */
    int rangeEnd = -1;

    /** The time of day of a cell that is a date: 0 at midnight or without one. Empty for any other cell. */
    public static OptionalInt timeOfDate(String cell) {
        var stamp = new Stamp();
        byte[] bytes = cell.getBytes(UTF_8);
        return stamp.read(bytes, 0, bytes.length) ? OptionalInt.of(stamp.secondOfDay) : OptionalInt.empty();
    }

    public static boolean isDate(String cell) {
        return timeOfDate(cell).isPresent();
    }

    /** Such as 13:00, 13:00-13:15 or 13 - 14. */
    public static boolean isTimeOfDay(String cell) {
        byte[] bytes = cell.getBytes(UTF_8);
        return new Stamp().readTime(bytes, 0, bytes.length);
    }

    boolean read(Sheet sheet, int row, int column) {
        return read(sheet.text(), sheet.start(row, column), sheet.end(row, column));
    }

    boolean read(byte[] bytes, int from, int to) {
        begin(bytes, from, to);
        if (!readDate()) {
            return false;
        }
        skipBlanks();
        if (end - at == 3 && accept('T')) {
            secondOfDay = number() * 3600;
            hasTime = true;
            rest = at;
            return digits == 2 && secondOfDay <= TimeText.DAY;
        }
        if (accept('T') || accept('t') || accept(',')) {
            skipBlanks();
        }
        return (!atDigit() || readClock()) && readEnding();
    }

    /** Reads a cell that holds only a time of day, and keeps the date. */
    boolean readTime(Sheet sheet, int row, int column) {
        return readTime(sheet.text(), sheet.start(row, column), sheet.end(row, column));
    }

    private boolean readTime(byte[] bytes, int from, int to) {
        begin(bytes, from, to);
        boolean wasRange = dashIsRange;
        dashIsRange = true;
        boolean found = readClock() && readEnding();
        dashIsRange = wasRange;
        rangeEnd = -1;
        if (!found) {
            at = from;
            return readHours();
        }
        int start = secondOfDay;
        String first = abbreviation;
        rangeEnd = rest < end && readClock() ? secondOfDay : -1;
        secondOfDay = start;
        abbreviation = first;
        return true;
    }

    /** An hour as "13 - 14" or "13-14h". */
    private boolean readHours() {
        int first = number();
        if (digits == 0 || digits > 2 || first > 23) {
            return false;
        }
        readPass();
        skipBlanks();
        if (!accept('-') && !acceptWide(0x93)) {
            return false;
        }
        skipBlanks();
        int last = number();
        hasTime = true;
        secondOfDay = first * 3600;
        rangeEnd = last * 3600;
        return digits > 0 && last % 24 == (first + 1) % 24 && (at == end || (word().matches("[abh]") && at == end));
    }

    /** Central European files tell autumn's two hours apart as 2A and 2B. */
    private void readPass() {
        abbreviation = accept('A') || accept('a') ? "cest" : accept('B') || accept('b') ? "cet" : abbreviation;
    }

    @SuppressWarnings("ReferenceEquality") // The remembered word is a span of this very buffer.
    private void begin(byte[] bytes, int from, int to) {
        lastWordEnd = bytes == text ? lastWordEnd : lastWordAt;
        text = bytes;
        at = from;
        end = to;
        hasTime = false;
        secondOfDay = 0;
        offset = NO_OFFSET;
        abbreviation = "";
    }

    private boolean readDate() {
        orderInDoubt = false;
        dotted = false;
        skipBlanks();
        if (!atDigit()) {
            String name = word();
            if (!MONTH_BY_NAME.containsKey(name)) {
                return WEEKDAY.matcher(name).matches() && skipMarks() && readDate();
            }
            month = MONTH_BY_NAME.getOrDefault(name, 0);
            skipMarks();
            day = number();
            return digits > 0 && digits <= 2 && skipMarks() && readYear();
        }
        int first = number();
        int firstDigits = digits;
        int mark = at < end ? text[at] : 0;
        if (!skipMarks()) {
            return false;
        }
        boolean named = !atDigit();
        month = named ? MONTH_BY_NAME.getOrDefault(word(), 0) : number();
        if (month == 0
                || (!named && (digits > 2 || at == end || text[at] != mark || mark == ' ' || mark == ','))
                || !skipMarks()) {
            return false;
        }
        if (firstDigits == 4) {
            year = first;
            day = number();
            return digits > 0 && digits <= 2;
        }
        day = first;
        orderInDoubt = !named;
        dotted = mark == '.';
        return firstDigits <= 2 && readYear();
    }

    private boolean readYear() {
        year = number();
        year += digits != 2 ? 0 : year < 70 ? 2000 : 1900;
        return digits == 2 || digits == 4;
    }

    private boolean readClock() {
        int hour = number();
        if (hour == 2 || hour == 3) {
            readPass();
        }
        if (digits == 0 || digits > 2 || !accept(':')) {
            return false;
        }
        int minute = number();
        int second = digits == 2 && accept(':') ? number() : 0;
        if (digits != 2 || minute > 59 || second > 59) {
            return false;
        }
        if (accept('.')) {
            // Spreadsheets leave times such as 00:59:59.995.
            second += atDigit() && text[at] >= '5' ? 1 : 0;
            while (atDigit()) {
                at++;
            }
        }
        skipBlanks();
        if (at + 1 < end && (text[at + 1] | 0x20) == 'm' && ((text[at] | 0x20) == 'a' || (text[at] | 0x20) == 'p')) {
            hour = hour > 12 ? 99 : hour % 12 + ((text[at] | 0x20) == 'p' ? 12 : 0);
            at += 2;
        }
        hasTime = true;
        secondOfDay = hour * 3600 + minute * 60 + second;
        return secondOfDay <= TimeText.DAY;
    }

    private boolean readEnding() {
        skipBlanks();
        boolean bracketed = accept('(') || accept('[');
        if (at < end && text[at] >= 'A') {
            abbreviation = word();
            if (accept('/')) {
                abbreviation += "/" + word();
            }
            if (!FileZones.isAbbreviation(abbreviation)) {
                return false;
            }
        }
        if (hasTime
                && at + 1 < end
                && (text[at] == '+' || text[at] == '-')
                && text[at + 1] != ' '
                && !(dashIsRange && text[at] == '-')
                && !readOffset()) {
            return false;
        }
        if (bracketed && !accept(')') && !accept(']')) {
            return false;
        }
        skipBlanks();
        if (accept('[')) {
            // Java prints a region after the offset.
            at = offset == NO_OFFSET ? at : end;
        }
        boolean range = accept('-') || acceptWide(0x93) || accept('/');
        skipBlanks();
        rest = at;
        return at == end ? !range : range;
    }

    private boolean readOffset() {
        int sign = text[at++] == '-' ? -1 : 1;
        int hours = number();
        int minutes = digits == 4 ? hours % 100 : 0;
        hours = digits == 4 ? hours / 100 : hours;
        minutes = accept(':') ? number() : minutes;
        offset = sign * (hours * 3600 + minutes * 60);
        return digits > 0 && hours <= 14 && minutes < 60;
    }

    private int number() {
        int value = 0;
        int i = at;
        for (int limit = Math.min(end, at + 9); i < limit && text[i] >= '0' && text[i] <= '9'; i++) {
            value = value * 10 + text[i] - '0';
        }
        digits = i - at;
        at = i;
        return value;
    }

    /** The next letters, in lower case. The same word as last time costs no new string. */
    private String word() {
        int start = at;
        while (at < end
                && (Character.isLetter(text[at])
                        || text[at] == (byte) 0xc3
                        || (at > start && text[at - 1] == (byte) 0xc3))) {
            at++;
        }
        if (at == start) {
            return "";
        }
        if (lastWordEnd == lastWordAt || !Arrays.equals(text, start, at, text, lastWordAt, lastWordEnd)) {
            lastWord = Text.lower(new String(text, start, at - start, UTF_8));
            lastWordAt = start;
            lastWordEnd = at;
        }
        return lastWord;
    }

    private boolean atDigit() {
        return at < end && text[at] >= '0' && text[at] <= '9';
    }

    private boolean accept(char c) {
        boolean found = at < end && text[at] == c;
        at += found ? 1 : 0;
        return found;
    }

    /** Accepts a character from U+2000 to U+203F by its last byte. */
    private boolean acceptWide(int last) {
        boolean found =
                at + 2 < end && text[at] == (byte) 0xe2 && text[at + 1] == (byte) 0x80 && text[at + 2] == (byte) last;
        at += found ? 3 : 0;
        return found;
    }

    private boolean skipMarks() {
        int start = at;
        boolean _ = accept('-') || accept('/') || accept('.') || accept(',');
        skipBlanks();
        return at > start;
    }

    /** Blanks include the no-break spaces that web pages and newer Java put before AM and PM. */
    private void skipBlanks() {
        while (at < end) {
            if ((text[at] & 0xff) <= ' ') {
                at++;
            } else if (text[at] == (byte) 0xc2 && at + 1 < end && text[at + 1] == (byte) 0xa0) {
                at += 2;
            } else if (!acceptWide(0xaf)) {
                return;
            }
        }
    }
}
