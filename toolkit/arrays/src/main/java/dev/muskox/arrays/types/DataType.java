package dev.muskox.arrays.types;

import dev.muskox.core.internal.text.Text;

/** The type of an array's elements. Times and time spans are 64-bit counts of a unit. */
public enum DataType {
    BOOL("b1"),
    INT8("i1"),
    INT16("i2"),
    INT32("i4"),
    INT64("i8"),
    UINT8("u1"),
    UINT16("u2"),
    UINT32("u4"),
    UINT64("u8"),
    FLOAT16("f2"),
    FLOAT32("f4"),
    FLOAT64("f8"),
    DATETIME64("M8"),
    TIMEDELTA64("m8"),
    STRING("O");

    private final String numpyCode;

    DataType(String numpyCode) {
        this.numpyCode = numpyCode;
    }

    /** Bytes in one element. A string counts as 4, the size of a reference to it. */
    public int size() {
        return this == STRING ? Integer.BYTES : numpyCode.charAt(1) - '0';
    }

    public boolean isFloating() {
        return numpyCode.charAt(0) == 'f';
    }

    /** NumPy's code without the byte order, such as {@code f2}. */
    public String numpyCode() {
        return numpyCode;
    }

    @Override
    public String toString() {
        return Text.lower(name());
    }
}
