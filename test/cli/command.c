/* The command as a process: its arguments, its files, and its ways of ending. */
#include "support.h"

static const char *const MISUSES[][2] = {
    {"", "Usage"},
    {"frobnicate", "not a command"},
    {"solve", "no game"},
    {"solve --frobnicate", "unknown option"},
    {"solve data/chicken.nfg --target", "needs a value"},
    {"solve data/chicken.nfg --excess=1", "takes no value"},
    {"solve data/chicken.nfg --welfare maximin", "no meaning"},
    {"solve data/chicken.nfg --game tycoon -n 3", "one or the other"},
    {"solve --game tycoon", "-n"},
    {"solve --game tycoon -n 1", "from 2"},
    {"solve --game cyclic -n 3", "cyclical"},
    {"solve nowhere.nfg", "rtmx: nowhere.nfg: cannot be read"},
    {"solve data", "cannot be read"},
    {"solve /dev/zero", "not text"},
    {"classify data/chicken.nfg data/chicken.nfg", "too many"},
    {"verify", "must be given"},
    {"verify - -", "both"},
    {"solve \"$(printf 'a\\033b')\"", "a\\x1bb"},
    {"\"$(printf 'a\\033b')\"", "a?b"}};

START_TEST(misuse_is_status_2) {
    const outcome run = shell("rtmx %s", MISUSES[_i][0]);
    ck_assert_int_eq(run.status, 2);
    ck_assert_str_eq(run.out, "");
    assert_contains(run.err, MISUSES[_i][1]);
}
END_TEST

static const char *const COMMANDS[] = {"solve",   "verify",   "classify", "apply",
                                       "convert", "formulas", "sweep",    "plot"};

START_TEST(help_has_an_example_that_runs) {
    assert_contains(shell("rtmx --help").out, format("\n  %s ", COMMANDS[_i]));
    const outcome run = shell("example=$(rtmx %s --help | sed -n '/^Example/{n;p;}'); echo "
                              "\"$example\"; eval \"$example\"",
                              COMMANDS[_i]);
    ck_assert_msg(run.status == 0, "%s", run.err);
    assert_contains(run.out, format("rtmx %s", COMMANDS[_i]));
}
END_TEST

START_TEST(the_manual_has_every_option) {
    const outcome run =
        shell("for o in $(rtmx %s --help | sed -n 's/^  -\\([-a-z]*\\).*/\\1/p'); do "
              "grep -q -e \"^.It Fl $o\\b\" $ROOT/man/rtmx.1 && echo . || echo missing $o; done",
              COMMANDS[_i]);
    assert_contains(run.out, ".\n.\n.\n");
    ck_assert_msg(!strstr(run.out, "missing"), "%s", run.out);
}
END_TEST

START_TEST(options_in_every_spelling) {
    ck_assert_str_eq(shell("rtmx --version").out, "rtmx " RTMX_VERSION "\n");
    ck_assert_str_eq(shell("rtmx solve -n2 --format=csv --game cyclical -d=2").out,
                     "3/5,2/5\n2/5,3/5\n");
    ck_assert_str_eq(shell("cp data/chicken.nfg ./-x; rtmx solve --format csv -- -x").out,
                     "2/3,1/3\n1/3,2/3\n");
    ck_assert_str_eq(shell("cat data/chicken.nfg | rtmx solve - -o m.csv; cat m.csv").out,
                     "2/3,1/3\n1/3,2/3\n");
    ck_assert_str_eq(shell("rtmx solve data/harvest.csv --quiet").err, "");
}
END_TEST

START_TEST(verify_needs_only_the_game_and_the_result) {
    ck_assert_int_eq(shell("rtmx solve data/village.edges --base 3,0,5,1 --directed --margin 0 "
                           "--concept nash -o r.json; "
                           "rtmx verify data/village.edges r.json")
                         .status,
                     0);
    ck_assert_int_eq(
        shell("rtmx verify data/village.edges r.json --base 3,0,5,1 --directed").status, 0);
    ck_assert_int_eq(shell("rtmx verify data/village.edges r.json --base pd").status, 1);
    ck_assert_int_eq(
        shell("rtmx solve --game functional -n 4 -o r.json; rtmx verify r.json").status, 0);
    ck_assert_int_eq(shell("rtmx convert --game functional -n 4 | rtmx verify - r.json").status, 0);
    const outcome other =
        shell("rtmx verify --game functional-published -n 4 r.json --format json");
    ck_assert_int_eq(other.status, 1);
    assert_contains(other.out, "\"verified\": false");
}
END_TEST

START_TEST(a_failure_never_harms_the_output_file) {
    ck_assert_int_eq(
        shell("echo old > out; chmod 640 out; ln -s out link; rtmx solve nowhere -o link").status,
        2);
    ck_assert_int_eq(shell("ulimit -f 1; rtmx convert --game functional -n 12 -o link").status, 3);
    ck_assert_str_eq(shell("cat out; ls -A | grep rtmx").out, "old\n");
    ck_assert_str_eq(
        shell("rtmx solve data/chicken.nfg --format csv -o link; cat out; ls -l out | cut -c 1-10")
            .out,
        "2/3,1/3\n1/3,2/3\n-rw-r-----\n");
    ck_assert_int_eq(shell("rtmx solve data/chicken.nfg -o no/such/folder").status, 3);
    ck_assert_int_eq(
        shell("cp data/chicken.nfg g; rtmx convert g --format json -o g && rtmx solve g").status,
        0);
}
END_TEST

START_TEST(a_full_disk_and_a_closed_pipe_are_status_3) {
    ck_assert_int_eq(shell("rtmx solve data/chicken.nfg > /dev/full").status, 3);
    ck_assert_int_eq(shell("rtmx solve data/chicken.nfg -o /dev/full").status, 3);
    ck_assert_int_eq(shell("rtmx --help > /dev/full").status, 3);
    assert_contains(
        shell("{ rtmx convert --game functional -n 24; echo status $? >&2; } | head -c 1").err,
        "status 3");
}
END_TEST

/* The command waits on a pipe, so the signal always arrives in the middle of its work. */
START_TEST(a_signal_leaves_no_file) {
    const outcome run = shell("mkfifo in; rtmx solve in -o out & exec 3> in; ls -A | grep -c "
                              "rtmx-; kill $!; wait $!; echo $?; "
                              "ls -A | grep -c -e rtmx- -e ^out");
    ck_assert_str_eq(run.out, "1\n143\n0\n");
}
END_TEST

#ifndef SANITIZED /* a sanitizer needs more address space than any cap */
START_TEST(running_out_of_memory_is_status_3) {
    const outcome run =
        shell("ulimit -v 100000; rtmx solve --game tycoon -n 5000000 -o out; echo $?; "
              "rtmx solve --game public-goods -n 10000000 -o out; echo $?; ls -A | grep -c -e "
              "rtmx- -e ^out");
    ck_assert_str_eq(run.out, "3\n3\n0\n");
    assert_contains(run.err, "out of memory");
}
END_TEST
#endif

START_TEST(completion_offers_commands_options_and_values) {
    const outcome run = shell("bash -c '. $ROOT/src/packaging/completion.bash; try() { "
                              "COMP_WORDS=(\"$@\"); COMP_CWORD=$(($# - 1)); "
                              "_rtmx; echo \"${COMPREPLY[*]}\"; }; try rtmx s; try rtmx solve "
                              "--pi; try rtmx solve --pick e; "
                              "try rtmx convert --format n; try rtmx plot --game f'");
    ck_assert_str_eq(run.out,
                     "solve sweep\n--pick\nentropy\nnfg npy\nfunctional functional-published\n");
}
END_TEST

TESTS(command) {
    ADD_EACH(misuse_is_status_2, MISUSES);
    ADD_EACH(help_has_an_example_that_runs, COMMANDS);
    ADD_EACH(the_manual_has_every_option, COMMANDS);
    ADD(options_in_every_spelling);
    ADD(verify_needs_only_the_game_and_the_result);
    ADD(a_failure_never_harms_the_output_file);
    ADD(a_full_disk_and_a_closed_pipe_are_status_3);
    ADD(a_signal_leaves_no_file);
#ifndef SANITIZED
    ADD(running_out_of_memory_is_status_3);
#endif
    ADD(completion_offers_commands_options_and_values);
}
