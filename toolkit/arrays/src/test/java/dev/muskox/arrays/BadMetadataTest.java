package dev.muskox.arrays;

import static dev.muskox.core.Checks.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadMetadataTest {
    private static final String SOUND = "{'shape':[4],'chunks':[2],'dtype':'<f4','compressor':null,'fill_value':0}";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'compressor':null | 'compressor':{'id':'zfpy'} | the codec "zfpy" is not supported
            <f4               | <c8                        | the data type "<c8" is not supported
            [2]               | [0]                        | whole numbers from 1 up
            [2]               | [2,2]                      | does not suit 1 dimension
            [2]               | [2000000000]               | past the limit
            [4]               | [-4]                       | whole numbers from 0 up
            :0}               | :'none'}                   | the fill value
            :0}               | :                          | not valid JSON
            """)
    void isRefusedWithItsCause(String sound, String damaged, String message) throws IOException {
        Files.writeString(
                folder.resolve(".zarray"), SOUND.replace(sound, damaged).replace('\'', '"'));
        assertRefused(() -> ZarrStore.at(folder).array(), folder.toString(), message);
    }

    @Test
    void saysWhatIsNotAStore() throws IOException {
        assertRefused(() -> ZarrStore.at(folder).group(), "not a Zarr group");
        assertRefused(() -> ZarrStore.at(folder.resolve("absent")).group(), "does not exist");
        Files.writeString(folder.resolve(".zgroup"), "{}");
        assertRefused(() -> ZarrStore.at(folder.resolve(".zgroup")).group(), "is a file");
        assertRefused(() -> ZarrStore.at(folder).group().array("../other"), "points outside");
    }
}
