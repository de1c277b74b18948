package dev.muskox.torch.internal.chronos;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.work.Cancellation;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** A safetensors file: the length of a JSON header, that header, and the tensors' bytes. It holds no code. */
final class SafeTensors {
    private static final int LARGEST_HEADER = 1 << 20;

    private SafeTensors() {}

    static Map<String, NDArray> read(Path file, NDManager manager) {
        try (FileChannel channel = FileChannel.open(file)) {
            long length = channel.map(FileChannel.MapMode.READ_ONLY, 0, Long.BYTES)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .getLong();
            require(length > 0 && length < LARGEST_HEADER, file);
            byte[] header = new byte[(int) length];
            channel.map(FileChannel.MapMode.READ_ONLY, Long.BYTES, length).get(header);
            Map<String, NDArray> tensors = new HashMap<>();
            for (var entry : new ObjectMapper().readTree(header).properties()) {
                JsonNode tensor = entry.getValue();
                if (tensor.has("dtype")) {
                    var shape = new Shape(tensor.path("shape")
                            .valueStream()
                            .mapToLong(JsonNode::asLong)
                            .toArray());
                    long start = Long.BYTES
                            + length
                            + tensor.path("data_offsets").path(0).asLong();
                    long bytes = shape.size() * Float.BYTES;
                    require(
                            tensor.path("dtype").asText().equals("F32")
                                    && start > 0
                                    && bytes > 0
                                    && bytes < 1 << 30
                                    && start + bytes <= channel.size(),
                            file);
                    // The tensor uses the mapped bytes as they are, so processes share one copy.
                    ByteBuffer data = channel.map(FileChannel.MapMode.READ_ONLY, start, bytes)
                            .order(ByteOrder.LITTLE_ENDIAN);
                    tensors.put(entry.getKey(), manager.create(data, shape, ai.djl.ndarray.types.DataType.FLOAT32));
                }
            }
            return tensors;
        } catch (IOException e) {
            Cancellation.check();
            throw new MuskoxException(file + " cannot be read as safetensors. Download it again.", e);
        }
    }

    private static void require(boolean sound, Path file) {
        if (!sound) {
            throw new MuskoxException(file + " is damaged, or does not hold float32 safetensors.");
        }
    }
}
