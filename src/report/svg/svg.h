/* Standalone pictures. Coordinates are whole pixels, so no locale can change them. */
#ifndef RTMX_REPORT_SVG_SVG_H
#define RTMX_REPORT_SVG_SVG_H

#include "model/derivation.h"
#include "report/report.h"

enum { SVG_COLOURS = 12 };

/* They stay distinct under the common kinds of colour blindness. */
extern const char *const SVG_PALETTE[SVG_COLOURS];

void svg_begin(FILE *out, int32_t width, int32_t height, const char *title, const char *subtitle);
void svg_end(FILE *out);

/* The anchor is "start", "middle" or "end". Upright text reads from the bottom. */
void svg_text(FILE *out, int32_t x, int32_t y, const char *anchor, bool upright, const char *text);

/* One line of a chart. A y that is not finite leaves a gap. */
typedef struct {
    double *x, *y;
    size_t count;
    const char *colour;
    bool dashed;
} series;

typedef struct {
    int32_t left, top, width, height;
    double low[2], high[2]; /* of x and of y */
    const char *label[2];
    bool whole;                    /* x takes only whole values */
    const char *const *categories; /* or these names for 0, 1, 2, ... */
} chart;

/* Sets the ranges to hold all the series. */
void chart_fit(chart *c, const series *lines, size_t count);
void chart_draw(FILE *out, const chart *c, const series *lines, size_t count);
void chart_key(FILE *out, int32_t x, int32_t y, const char *colour, bool dashed, const char *text);

/* Error bars from one series up to another with the same x. Where they would crowd, only some. */
void chart_bars(FILE *out, const chart *c, const series *low, const series *high);
void chart_bar_key(FILE *out, int32_t x, int32_t y, const char *text);

/* The same as a shaded band, which breaks where `high` does. */
void chart_band(FILE *out, const chart *c, const series *low, const series *high);
void chart_band_key(FILE *out, int32_t x, int32_t y, const char *text);

/* ---- plot.c: the Schelling diagram, or else the heat map ---- */

/* Refuses a game of which there can be no such picture. */
bool plot_admits(task *t, const rtmx_game *game, bool diagram);
void write_plot(task *t, FILE *out, const contract *c, bool diagram);

/* ---- heat_map.c, diagram.c. Where no matrix exists, the picture says so. ---- */

bool plot_matrix(task *t, FILE *out, const contract *c, const char *subtitle);
bool plot_diagram(task *t, FILE *out, const contract *c, const char *subtitle);

/* ---- derived_plot.c ---- */

void plot_derivation(page *p, const derivation *d);

#endif
