/* Where to draw the nodes of a small graph. */
#ifndef RTMX_REPORT_SVG_LAYOUT_H
#define RTMX_REPORT_SVG_LAYOUT_H

#include <stdint.h>

typedef struct {
    double x, y;
} spot;

/* A loose link is longer than a tight one, and may pass behind a node. */
typedef enum { LINK_NONE, LINK_TIGHT, LINK_LOOSE } link_kind;

double spot_distance(spot a, spot b);

/* The point that is some part of the way from a to b. */
spot spot_between(spot a, spot b, double part);

/* Places n nodes, in pixels from the corner at (0, 0), and returns the opposite corner. `links` is
 * a symmetric table of n by n. Linked nodes lie close, but each node tries to stay `room` from any
 * other, and half of that from the tight links that pass it. The same graph always gets the same
 * places.
 */
spot layout_graph(spot *at, const link_kind *links, uint32_t n, double room);

#endif
