package io.oblivious.cli.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.oblivious.signal.Reading;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LoadedTableTest {
    @TempDir
    Path folder;

    @Test
    void optionsAreGivenByName() throws IOException {
        Path file = Files.writeString(folder.resolve("log.csv"), "t;a;b\n01/02/2025 12:00;1,5;2\n");
        TableOptions options = TableOptions.of(
                Map.of("value", List.of("b", "a"), "time-format", List.of("day-first"), "zone", List.of("+01:00")));
        assertThat(LoadedTable.read(file, options, Double.NaN, Assertions::fail).readings())
                .containsExactly(Reading.of(Instant.parse("2025-02-01T11:00:00Z"), 2, 1.5));
        assertThat(TableOptions.names()).contains("value", "skip-lines").doesNotContain("kernel");
        assertThatThrownBy(() -> TableOptions.of(Map.of("zone", List.of("Mars"))))
                .hasMessageContaining("--zone is \"Mars\"");
    }

    @Test
    void aTableOfNumbersComesWithItsLinesAndItsFaultsWithItsName() throws IOException {
        Path file = Files.writeString(folder.resolve("z.txt"), "# f re im\n1 2 3\n\n4 5 6\n");
        LoadedTable table = LoadedTable.numbers(file, 3, 9, Assertions::fail);
        assertThat(table.readings()).containsExactly(Reading.of(1, 2, 3), Reading.of(4, 5, 6));
        assertThat(table.lines()).containsExactly(2L, 4L);
        assertThatThrownBy(() -> LoadedTable.numbers(file, 2, 9, Assertions::fail))
                .hasMessageContaining("z.txt: the table has 3 columns");
        assertThatThrownBy(() -> LoadedTable.numbers(file, 4, 9, Assertions::fail))
                .hasMessageContaining("z.txt: line")
                .hasMessageContaining("4 plain numbers")
                .hasMessageNotContaining("--");
        assertThat(LoadedTable.numbers(file, 3, 0, Assertions::fail).readings()).hasSize(1);
    }
}
