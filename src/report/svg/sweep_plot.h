/* The picture of a sweep. */
#ifndef RTMX_REPORT_SVG_SWEEP_PLOT_H
#define RTMX_REPORT_SVG_SWEEP_PLOT_H

#include "report/batch.h"

/* Refuses a sweep that would make no legible picture. With no stream, it does only that. */
bool sweep_plot(const batch *b, FILE *out);

#endif
