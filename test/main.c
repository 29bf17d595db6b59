/* Run from the top of the tree. CK_RUN_CASE=NAME picks one file's tests. */
#include <sys/wait.h>
#include <unistd.h>

#include "base/parallel.h"
#include "support.h"

/* clang-format off */
#define FILES(X) \
    X(arrays) X(barrier) X(binding) X(cells) X(checker) X(command) X(intervals) X(edge_lists) X(ends) \
    X(entropy) X(faults) X(host) X(kernel) X(ladder) X(layers) X(library) X(logs) X(manual) \
    X(margin) X(memory) X(mpfr) X(names) X(networks) X(nulls) X(number) X(output) X(paper) \
    X(passes) X(quota) X(random) X(range) X(range_reports) X(readable) X(readers) X(refusals) \
    X(reports) X(round_trip) X(rungs) X(saved) X(scaling) X(scan) X(short_numbers) X(simplex) \
    X(expressions) X(families) \
    X(structured) X(student) X(subtotal) X(tables) X(threads) X(transport) X(verify) X(widths) \
    X(within) X(poly) X(derived) X(policies) X(state_files) X(state_commands) \
    X(dialects) X(assumptions) X(read_with) X(costs) X(lab_logs) X(repeats) \
    X(tallies) X(graph_documents) X(figures) X(latex_grids) X(inspect) X(released) \
    X(symmetric) X(rules) X(signing) X(narrow) X(short_values)
/* clang-format on */

/* Far more than any test needs under a sanitizer. It is there so that a cycle cannot hang a run. */
enum { SECONDS = 600 };

enum { MOST_SHARES = 8 };

#define DECLARE(name) TESTS(name);
FILES(DECLARE)

typedef struct {
    const char *name;
    void (*fill)(TCase *cases);
} test_file;

#define ENTRY(name) {#name, name##_tests},
static const test_file ALL_FILES[] = {FILES(ENTRY)};

static int run_share(size_t share, size_t shares) {
    Suite *suite = suite_create("rtmx");
    for (size_t k = share; k < LENGTH(ALL_FILES); k += shares) {
        TCase *cases = tcase_create(ALL_FILES[k].name);
        tcase_set_timeout(cases, SECONDS * effort());
        tcase_add_checked_fixture(cases, NULL, release_kept);
        ALL_FILES[k].fill(cases);
        suite_add_tcase(suite, cases);
    }
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}

/* Each core takes a share of the files. */
int main(void) {
    const size_t shares = getenv("CK_RUN_CASE") ? 1 : LESSER(parallel_cores(), MOST_SHARES);
    for (size_t share = 1; share < shares; share++) {
        const pid_t child = fork();
        if (child <= 0)
            return child == 0 ? run_share(share, shares) : EXIT_FAILURE;
    }
    int code = run_share(0, shares);
    for (int status = 0; wait(&status) > 0;)
        code = status == 0 ? code : EXIT_FAILURE;
    return code;
}
