/** Readers of STL, OBJ and Gmsh files. This is no API. */
@NullMarked
package io.oblivious.internal.bem.meshes;

import org.jspecify.annotations.NullMarked;
