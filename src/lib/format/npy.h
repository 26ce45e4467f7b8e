/* NumPy's .npy arrays, shaped ([frames,] [depth,] height, width).
 *
 * In a pipe the header's dictionary is followed by a comment, which NumPy ignores:
 *
 *     # scree=1 axes=tyx range=-1,1 rise=0.4 */

#ifndef SCREE_FORMAT_NPY_H
#define SCREE_FORMAT_NPY_H

#include "format/encoder.h"

void scree_npy_head(const scree_layout *layout, scree_buffer *head);

#endif
