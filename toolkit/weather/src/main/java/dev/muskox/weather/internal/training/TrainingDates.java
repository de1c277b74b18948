package dev.muskox.weather.internal.training;

import dev.muskox.arrays.internal.time.CfCalendar;
import dev.muskox.arrays.internal.time.TimeAxis;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.text.TimeText;
import java.time.Duration;

/** The spellings of dates and frequencies that ECMWF's tools take. */
public final class TrainingDates {
    private TrainingDates() {}

    /** The year, month, day or time that is written like 2020, 202306, 2023-06, 20200301 or 2020-03-01T06:00. */
    public static TimeAxis.Period period(Object date) {
        String text = String.valueOf(date)
                .strip()
                .replaceFirst("^(\\d{4})(\\d\\d)$", "$1-$2")
                .replaceFirst("^(\\d{4})(\\d\\d)(\\d\\d)$", "$1-$2-$3");
        if (!text.matches("\\d{4}(-.*)?")) {
            throw new MuskoxException(
                    Text.quote(text) + " is not a date. Write it like 2020, 202306, 2023-06, 20200301 or 2020-03-01.");
        }
        return TimeAxis.period(CfCalendar.PROLEPTIC, text);
    }

    /** In seconds. A bare number counts hours. */
    public static long frequency(Object length) {
        String text = length instanceof Duration duration
                ? duration.toMinutes() + "min"
                : String.valueOf(length).strip();
        return TimeText.seconds(text.replaceFirst("^(\\d+)(\\.0)?$", "$1h"));
    }
}
