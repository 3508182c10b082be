package io.oblivious.internal.bem.meshes;

import io.oblivious.internal.bem.space.TriangleMesh;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Reads a mesh in the format that its file's name tells. */
public final class MeshFiles {
    /** Room for a mesh of a volume, of which only the surface is taken. */
    private static final int MOST_BYTES = 1 << 27;

    private static final Map<String, BiConsumer<byte[], Faces>> READERS =
            Map.of(".stl", StlReader::read, ".obj", ObjReader::read, ".msh", GmshReader::read);

    private MeshFiles() {}

    /** Whether a file's name is that of a mesh. */
    public static boolean isMesh(Path file) {
        return reader(file.toString()) != null;
    }

    /** The mesh in a file. A refusal is an IllegalArgumentException that begins with the file's name. */
    public static TriangleMesh read(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = Files.size(file) > MOST_BYTES ? null : in.readNBytes(MOST_BYTES + 1);
            if (bytes == null || bytes.length > MOST_BYTES) {
                throw new IllegalArgumentException(
                        file + " is over the limit of 128 MB for a mesh; coarsen it to a few thousand triangles");
            }
            return parse(file.toString(), bytes);
        }
    }

    /** The mesh in the bytes of a file with this name. */
    static TriangleMesh parse(String name, byte[] bytes) {
        BiConsumer<byte[], Faces> reader = reader(name);
        if (reader == null) {
            throw new IllegalArgumentException(
                    name + " is of no known format; its name must end in .stl, .obj or .msh");
        }
        try {
            Faces faces = new Faces();
            reader.accept(bytes, faces);
            return faces.mesh();
        } catch (IllegalArgumentException refusal) {
            throw new IllegalArgumentException(name + ": " + refusal.getMessage(), refusal);
        }
    }

    private static @Nullable BiConsumer<byte[], Faces> reader(String name) {
        return READERS.get(name.substring(Math.max(0, name.length() - 4)).toLowerCase(Locale.ROOT));
    }
}
