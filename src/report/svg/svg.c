#include "report/svg/svg.h"

#include <math.h>

#include "base/memory.h"

enum { MOST_MARKED = 40, TICKS = 6 };

/* Okabe and Ito's colours without their yellow, then five of Paul Tol's. */
const char *const SVG_PALETTE[SVG_COLOURS] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                              "#e69f00", "#56b4e9", "#000000", "#332288",
                                              "#882255", "#999933", "#117733", "#888888"};

void svg_begin(FILE *out, int32_t width, int32_t height, const char *title, const char *subtitle) {
    fprintf(out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %d "
            "%d\" "
            "font-family=\"sans-serif\" font-size=\"13\" fill=\"#222222\">\n<title>%s</title>\n"
            "<rect width=\"%d\" height=\"%d\" fill=\"#ffffff\"/>\n"
            "<text x=\"20\" y=\"28\" font-size=\"17\" font-weight=\"bold\">%s</text>\n",
            width, height, width, height, title, width, height, title);
    char *cut = text_cut(subtitle, (size_t)width / 7 - 6);
    svg_text(out, 20, 48, "start", false, cut);
    mem_free(cut);
}

void svg_end(FILE *out) {
    fputs("</svg>\n", out);
}

void svg_text(FILE *out, int32_t x, int32_t y, const char *anchor, bool upright, const char *text) {
    fprintf(out, "<text x=\"%d\" y=\"%d\" text-anchor=\"%s\"", x, y, anchor);
    if (upright)
        fprintf(out, " transform=\"rotate(-90 %d %d)\"", x, y);
    fputc('>', out);
    write_xml_text(out, text);
    fputs("</text>\n", out);
}

char *svg_share(const mpq_t share, size_t longest) {
    char *text = number_fraction(share);
    if (text_width(text) <= longest)
        return text;
    mem_free(text);
    return number_fixed(share, 3);
}

void svg_round_step(mpq_t step, double wanted) {
    const double exponent = floor(log10(wanted));
    const double leading = wanted / pow(10, exponent);
    number_power_of_ten(step, (int64_t)exponent);
    number_scale(step, step, leading > 7 ? 10 : leading > 3 ? 5 : leading > 1.4 ? 2 : 1, 1);
}

void chart_fit(chart *c, const series *lines, size_t count) {
    for (size_t axis = 0; axis < 2; axis++) {
        double low = HUGE_VAL;
        double high = -HUGE_VAL;
        for (size_t s = 0; s < count; s++)
            for (size_t k = 0; k < lines[s].count; k++) {
                const double value = axis ? lines[s].y[k] : lines[s].x[k];
                low = isfinite(value) ? fmin(low, value) : low;
                high = isfinite(value) ? fmax(high, value) : high;
            }
        if (low > high)
            low = high = 0;
        const double room = high - low > fabs(high) * 1e-9 + 1e-290 ? (high - low) * 0.04
                                                                    : fmax(fabs(high) * 0.1, 0.5);
        c->low[axis] = low - room;
        c->high[axis] = high + room;
    }
}

/* In tenths of a pixel. */
static int32_t place(const chart *c, size_t axis, double value) {
    const double part = (value - c->low[axis]) / (c->high[axis] - c->low[axis]);
    return (int32_t)lround(10 *
                           (axis ? c->top + c->height * (1 - part) : c->left + c->width * part));
}

static void draw_tick(FILE *out, const chart *c, size_t axis, double value, const char *text) {
    const int32_t at = (place(c, axis, value) + 5) / 10;
    fprintf(out, "<path d=\"M%d %d%c%d\" stroke=\"#e4e4e4\"/>\n", axis ? c->left : at,
            axis ? at : c->top, axis ? 'h' : 'v', axis ? c->width : c->height);
    svg_text(out, axis ? c->left - 7 : at, axis ? at + 4 : c->top + c->height + 18,
             axis ? "end" : "middle", false, text);
}

static void draw_ticks(FILE *out, const chart *c, size_t axis) {
    mpq_t step, tick;
    mpq_inits(step, tick, NULL);
    svg_round_step(step,
                   fmax((c->high[axis] - c->low[axis]) / TICKS, axis == 0 && c->whole ? 1 : 0));
    mpq_set_d(tick, ceil(c->low[axis] / number_rough(step)));
    for (mpq_mul(tick, tick, step); number_rough(tick) <= c->high[axis];
         mpq_add(tick, tick, step)) {
        const double value = number_rough(tick);
        char *text = fabs(value) >= 1e7 || (value != 0 && fabs(value) < 1e-4)
                         ? number_scientific(tick, 12)
                         : number_decimal(tick);
        draw_tick(out, c, axis, value, text);
        mem_free(text);
    }
    mpq_clears(step, tick, NULL);
}

static void draw_mark(FILE *out, int32_t x, int32_t y, const char *colour, bool hollow) {
    fprintf(
        out,
        "<circle cx=\"%d\" cy=\"%d\" r=\"%d\" stroke=\"%s\" stroke-width=\"14\" fill=\"%s\"/>\n", x,
        y, hollow ? 42 : 24, colour, hollow ? "none" : colour);
}

static void open_line(FILE *out, const char *colour, bool dashed) {
    fprintf(
        out,
        "<path fill=\"none\" stroke=\"%s\" stroke-width=\"20\" stroke-linejoin=\"round\"%s d=\"",
        colour, dashed ? " stroke-dasharray=\"60 45\"" : "");
}

static void draw_series(FILE *out, const chart *c, const series *line) {
    if (!c->categories) {
        open_line(out, line->colour, line->dashed);
        for (size_t k = 0; k < line->count; k++)
            if (isfinite(line->y[k]))
                fprintf(out, "%c%d %d", k && isfinite(line->y[k - 1]) ? 'L' : 'M',
                        place(c, 0, line->x[k]), place(c, 1, line->y[k]));
        fputs("\"/>\n", out);
    }
    for (size_t k = 0; k < line->count; k++) {
        const bool alone = (k == 0 || !isfinite(line->y[k - 1])) &&
                           (k + 1 == line->count || !isfinite(line->y[k + 1]));
        if (isfinite(line->y[k]) && (alone || line->count <= MOST_MARKED))
            draw_mark(out, place(c, 0, line->x[k]), place(c, 1, line->y[k]), line->colour,
                      line->dashed);
    }
}

void chart_draw(FILE *out, const chart *c, const series *lines, size_t count) {
    for (size_t k = 0; c->categories && (double)k <= c->high[0]; k++)
        draw_tick(out, c, 0, (double)k, c->categories[k]);
    for (size_t axis = c->categories != NULL; axis < 2; axis++)
        draw_ticks(out, c, axis);
    fprintf(
        out,
        "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"none\" stroke=\"#666666\"/>\n",
        c->left, c->top, c->width, c->height);
    svg_text(out, c->left + c->width / 2, c->top + c->height + 40, "middle", false, c->label[0]);
    svg_text(out, c->left - 58, c->top + c->height / 2, "middle", true, c->label[1]);
    fputs("<g transform=\"scale(0.1)\">\n", out);
    for (size_t s = 0; s < count; s++)
        draw_series(out, c, &lines[s]);
    fputs("</g>\n", out);
}

void chart_key(FILE *out, int32_t x, int32_t y, const char *colour, bool dashed, const char *text) {
    fputs("<g transform=\"scale(0.1)\">\n", out);
    open_line(out, colour, dashed);
    fprintf(out, "M%d %dh300\"/>\n", 10 * x, 10 * y - 40);
    draw_mark(out, 10 * x + 150, 10 * y - 40, colour, dashed);
    fputs("</g>\n", out);
    svg_text(out, x + 38, y, "start", false, text);
}

static void draw_bar(FILE *out, int32_t x, int32_t top, int32_t bottom, const char *colour) {
    fprintf(out,
            "<path fill=\"none\" stroke=\"%s\" stroke-width=\"11\" d=\"M%d %dh70m-35 0V%dm-35 "
            "0h70\"/>\n",
            colour, x - 35, top, bottom);
}

void chart_bars(FILE *out, const chart *c, const series *low, const series *high) {
    const size_t step = (low->count - 1) / MOST_MARKED + 1;
    fputs("<g transform=\"scale(0.1)\">\n", out);
    for (size_t k = 0; k < low->count; k += step)
        if (high->y[k] > low->y[k])
            draw_bar(out, place(c, 0, low->x[k]), place(c, 1, high->y[k]), place(c, 1, low->y[k]),
                     low->colour);
    fputs("</g>\n", out);
}

void chart_bar_key(FILE *out, int32_t x, int32_t y, const char *text) {
    fputs("<g transform=\"scale(0.1)\">\n", out);
    draw_bar(out, 10 * x + 150, 10 * y - 110, 10 * y + 30, "#666666");
    fputs("</g>\n", out);
    svg_text(out, x + 38, y, "start", false, text);
}

static void open_band(FILE *out, const char *colour) {
    fprintf(out,
            "<polygon fill=\"%s\" stroke=\"%s\" stroke-width=\"14\" opacity=\"0.18\" points=\"",
            colour, colour);
}

void chart_band(FILE *out, const chart *c, const series *low, const series *high) {
    fputs("<g transform=\"scale(0.1)\">\n", out);
    for (size_t first = 0, end = 0; first < high->count; first = end + 1) {
        for (end = first; end < high->count && isfinite(high->y[end]);)
            end++;
        if (end == first)
            continue;
        open_band(out, high->colour);
        for (size_t k = first; k < end; k++)
            fprintf(out, "%d,%d ", place(c, 0, high->x[k]), place(c, 1, high->y[k]));
        for (size_t k = end; k-- > first;)
            fprintf(out, "%d,%d ", place(c, 0, low->x[k]), place(c, 1, low->y[k]));
        fputs("\"/>\n", out);
    }
    fputs("</g>\n", out);
}

void chart_band_key(FILE *out, int32_t x, int32_t y, const char *text) {
    fputs("<g transform=\"scale(0.1)\">\n", out);
    open_band(out, "#555555");
    fprintf(out, "%d,%d %d,%d %d,%d %d,%d\"/>\n</g>\n", 10 * x, 10 * y - 100, 10 * x + 300,
            10 * y - 100, 10 * x + 300, 10 * y + 20, 10 * x, 10 * y + 20);
    svg_text(out, x + 38, y, "start", false, text);
}
