/* Numbers that were rounded, made exact again. */
#ifndef RTMX_FORMAT_CELL_SNAP_H
#define RTMX_FORMAT_CELL_SNAP_H

#include "format/input/source.h"

/* Applies the option "snap", or suggests it if the numbers look like rounded fractions. */
bool snap_cells(source *s, cells *values);

/* The same for a game's payoffs, to which the option "costs" applies as well. */
bool snap_payoffs(source *s, cells *payoffs);

/* The same option, which must be given, for one number at a time. */
bool snap_tolerance(task *t, mpq_t tolerance);
void snap_number(mpq_t value, const mpq_t tolerance);

#endif
