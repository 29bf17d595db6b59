/* The number of threads never shows in the output. CI also runs these under ThreadSanitizer. */
#include "support.h"

static const char *const JOBS[][2] = {
    {"--game functional-published -n 14 -o g.nfg", "solve g.nfg --format json"},
    {"--game symmetrical -n 14 --base stag-hunt -o g.nfg", "solve g.nfg --format json --excess"},
    {"--game circular -n 14 -c 3.000000000000001 -o g.nfg", "apply g.nfg --exchange 0.2"},
    {"--game functional -n 14 -o g.npy", "solve g.npy --format json"},
    {NULL, "solve --game functional -n 16 --format json"},
    {NULL, "solve --game tycoon -n 2000 --format json"},
    {NULL, "sweep --game cyclical,tycoon,functional -n 1..9 -c 1..9 --format csv"},
    {NULL, "solve data/*.nfg data/*.csv --format json"}};

START_TEST(output_is_the_same_for_any_threads) {
    if (JOBS[_i][0])
        ck_assert_int_eq(shell("rtmx convert %s", JOBS[_i][0]).status, 0);
    const outcome one = shell("rtmx %s --threads 1", JOBS[_i][1]);
    ck_assert_uint_gt(strlen(one.out), 200);
    for (int threads = 2; threads < 8; threads += 5) {
        const outcome many = shell("rtmx %s --threads %d", JOBS[_i][1], threads);
        ck_assert_msg(many.status == one.status && strcmp(many.err, one.err) == 0, "%.2000s",
                      many.err);
        ck_assert(strcmp(many.out, one.out) == 0);
    }
}
END_TEST

TESTS(threads) {
    ADD_EACH(output_is_the_same_for_any_threads, JOBS);
}
