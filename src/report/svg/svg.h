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

/* A fraction of at most so many characters, or else three places. It is for mem_free. */
char *svg_share(const mpq_t share, size_t longest);

/* A step between ticks: 1, 2 or 5 times a power of ten, near a positive number. */
void svg_round_step(mpq_t step, double wanted);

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

/* ---- plot.c: the picture that the option "kind" asks for ---- */

/* Refuses a game of which there can be no such picture. */
bool plot_admits(task *t, const rtmx_game *game);
void write_plot(task *t, FILE *out, const contract *c);

/* ---- heat_map.c, diagram.c. Where no matrix exists, the picture says so. ---- */

bool plot_matrix(task *t, FILE *out, const contract *c, const char *subtitle);
bool plot_diagram(task *t, FILE *out, const contract *c, const char *subtitle);

/* ---- network.c ---- */

/* Whether the game is a network, with few enough players and payments to draw as a graph. */
bool network_is_legible(const rtmx_result *result);
bool plot_network(task *t, FILE *out, const contract *c, const char *subtitle);

/* ---- derived_plot.c ---- */

void plot_derivation(page *p, const derivation *d);

#endif
