/* What samples say of a mean payoff, besides its value. */
#ifndef RTMX_NUMBER_SPREAD_H
#define RTMX_NUMBER_SPREAD_H

typedef enum {
    SPREAD_OWN,   /* the square of its standard error */
    SPREAD_TOTAL, /* the same for the total reward at its profile */
    SPREAD_CROSS, /* the covariance of those two means */
    SPREAD_SKEW,  /* of its samples, roughly */
    ALL_SPREADS
} spread_kind;

#endif
