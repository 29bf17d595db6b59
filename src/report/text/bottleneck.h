/* The part of a network that sets the level. */
#ifndef RTMX_REPORT_TEXT_BOTTLENECK_H
#define RTMX_REPORT_TEXT_BOTTLENECK_H

#include "model/result.h"

/* Both arrays are by player. They are NULL unless the game is a network and its level is proved. */
typedef struct {
    bool *tempted; /* those whose temptations the proof weighs */
    bool *paying;  /* those who lose by such a deviation, and so can pay to prevent it */
} bottleneck;

bottleneck bottleneck_of(const rtmx_result *result);
void bottleneck_clear(bottleneck *b);

#endif
