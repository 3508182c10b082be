/**
 * Models: several signals go through their kernels into one or more outputs. A {@link io.oblivious.model.Fitter} finds
 * the parameters of a {@link io.oblivious.model.Model} from a record, and a {@link io.oblivious.model.ModelOperator} or
 * a {@link io.oblivious.model.ModelRun} runs it live.
 */
@NullMarked
package io.oblivious.model;

import org.jspecify.annotations.NullMarked;
