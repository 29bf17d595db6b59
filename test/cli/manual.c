/* Runs every example in the README and the manual.
 *
 * In a literal block, "$ " starts a command, and the lines up to the next are what it prints, with
 * "..." for any lines. "$ cat FILE" also makes the file. A command whose tool is not installed is
 * passed over, unless RTMX_ALL_EXAMPLES is set. */
#include "support.h"

static const char *const PAGES[] = {"README.md",  "man/rtmx.1", "man/rtmx.3",
                                    "man/rtmx.5", "man/rtmx.7", "man/rtmx-tutorial.7"};

/* Stand-ins for an installed rtmx and for Slurm. */
static const char PRELUDE[] =
    "cc() { command ${RTMX_CC:-cc} \"$@\"; }\n"
    "pkg_config() { echo \"-I$ROOT/include $RTMX_BUILD/librtmx.a -lmpfr -lgmp -lm -pthread\"; }\n"
    "alias pkg-config=pkg_config\n"
    "python3() { PYTHONPATH=$ROOT/src/python RTMX_LIBRARY=$RTMX_BUILD/librtmx.so "
    "command ${PYTHON:-python3} -B \"$@\"; }\n"
    "sbatch() { for k in $(seq $(sed -n 's/.*--array=\\([0-9]*\\)-/\\1 /p' $1)); do "
    "SLURM_ARRAY_TASK_ID=$k sh $1; done; }\n";

static const char *const TOOLS[][2] = {{"python3 ", "python3 -c 'import rtmx'"},
                                       {"parallel ", "parallel --version | grep GNU"},
                                       {"dot -T", "command -v dot"},
                                       {"esolver ", "command -v esolver"}};

static bool matches(const char *wanted, const char *got) {
    if (strncmp(wanted, "...\n", 4) != 0) {
        const size_t length = strcspn(wanted, "\n") + 1;
        return strncmp(wanted, got, length) == 0 &&
               (!*wanted || matches(wanted + length, got + length));
    }
    while (!matches(wanted + 4, got) && (got = strchr(got, '\n')))
        got++;
    return got != NULL;
}

static void run_example(const char *command, const char *printed) {
    for (size_t k = 0; k < LENGTH(TOOLS); k++)
        if (strstr(command, TOOLS[k][0]) && !getenv("RTMX_ALL_EXAMPLES") &&
            shell("%s%s", PRELUDE, TOOLS[k][1]).status != 0)
            return;
    if (strncmp(command, "cat ", 4) == 0 && shell("%s", command).status != 0)
        put_file(format("%.*s", (int)strcspn(command + 4, "\n"), command + 4), printed,
                 strlen(printed));
    const outcome run = shell("%sexec 2>&1\n%s", PRELUDE, command);
    ck_assert_msg(*printed ? matches(printed, run.out) : run.status == 0, "%s%.1500s", command,
                  run.out);
}

static const char *unescape(const char *line, bool roff) {
    text_buffer out = {0};
    for (; *line != '\n'; line++) {
        const bool escape = roff && line[0] == '\\' && (line[1] == 'e' || line[1] == '&');
        text_add(&out, line, !escape || line[1] == 'e');
        line += escape;
    }
    text_add_string(&out, "\n");
    return keep(out.data);
}

START_TEST(every_example_runs) {
    const bool roff = _i > 0;
    text_buffer command = {0};
    text_buffer printed = {0};
    size_t examples = 0;
    for (const char *at = file_text(PAGES[_i]); *at; at += strcspn(at, "\n") + 1) {
        const char *line = unescape(at, roff);
        const bool starts = strncmp(line, "$ ", 2) == 0;
        if (command.length && (starts || strncmp(at, roff ? ".Ed" : "```", 3) == 0)) {
            run_example(keep(text_take(&command)), keep(text_take(&printed)));
            examples++;
        }
        if (starts || (command.length && strchr("\\|", command.data[command.length - 2])))
            text_add_string(&command, line + (starts ? 2 : 0));
        else if (command.length)
            text_add_string(&printed, line);
    }
    ck_assert_uint_gt(examples, 2);
}
END_TEST

START_TEST(the_picture_in_the_readme_is_current) {
    ck_assert_int_eq(shell("$(sed -n 's|^\\$ \\(rtmx .*\\) -o sweep.svg|\\1 --format svg|p' "
                           "$ROOT/README.md) | cmp - $ROOT/man/sweep.svg")
                         .status,
                     0);
}
END_TEST

START_TEST(the_manual_has_every_function) {
    const outcome run =
        shell("for f in $(grep -o 'rtmx_[a-z_]*(' $ROOT/include/rtmx.h | tr -d '('); do "
              "grep -q \"^.F[no] $f\\b\" $ROOT/man/rtmx.3 && echo . || echo missing $f; done");
    assert_contains(run.out, ".\n.\n.\n");
    ck_assert_msg(!strstr(run.out, "missing"), "%s", run.out);
}
END_TEST

TESTS(manual) {
    ADD_EACH(every_example_runs, PAGES);
    ADD(the_picture_in_the_readme_is_current);
    ADD(the_manual_has_every_function);
}
