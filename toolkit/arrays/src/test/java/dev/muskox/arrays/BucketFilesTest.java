package dev.muskox.arrays;

import static org.assertj.core.api.Assertions.assertThat;

import dev.muskox.arrays.internal.bucket.Bucket;
import dev.muskox.arrays.internal.store.RemoteOptions;
import dev.muskox.arrays.internal.store.S3Store;
import dev.muskox.core.internal.files.AtomicFiles;
import dev.muskox.core.internal.files.FolderDraft;
import dev.muskox.core.internal.files.RemotePath;
import dev.muskox.core.internal.web.WebClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Files in a bucket of a real S3 server, which checks each signature. */
class BucketFilesTest {

    @Test
    void signedRequestsWriteListSwapAndDelete() throws IOException {
        try (var moto = new Moto()) {
            moto.checkSignatures(true);
            var keys = Map.of("AWS_ACCESS_KEY_ID", moto.accessKey, "AWS_SECRET_ACCESS_KEY", moto.secretKey);
            var options = new RemoteOptions(moto.url, false, WebClient.Patience.DEFAULT, 0, keys::get);
            Path root = new Bucket(S3Store.of("s3", "closed", "", options)).path("a b/ü");
            byte[] large = new byte[17 << 20];
            new Random(1).nextBytes(large);
            AtomicFiles.write(root.resolve("large"), large);
            assertThat(Arrays.equals(Files.readAllBytes(root.resolve("large")), large))
                    .isTrue();

            Path target = root.resolve("folder");
            for (String version : List.of("one", "two")) {
                try (var draft = new FolderDraft(target, root.resolve("scratch"))) {
                    AtomicFiles.write(draft.folder().resolve("deep/" + version), version);
                    AtomicFiles.write(draft.folder().resolve("same"), version);
                    draft.commit();
                }
            }
            assertThat(((RemotePath) target).objectsBelow())
                    .containsExactlyInAnyOrder(target.resolve("deep/two"), target.resolve("same"));
            assertThat(Files.readString(target.resolve("same"))).isEqualTo("two");
            AtomicFiles.deleteTree(root);
            assertThat(((RemotePath) root).objectsBelow()).isEmpty();
        }
    }
}
