/* The ways to read a file, as inspect lists them and as a refusal offers them. */
#include "format/input/json.h"
#include "support.h"

#define ROWS "C,C,7,6\nC,D,1,8\nD,C,10,0\nD,D,3,2\n"
#define YEARS "source,target,yr\na,b,1998\nb,c,2004\n"

static const struct {
    const char *name, *text, *options;
    size_t readings;
    bool refused; /* by solve */
} FILES[] = {
    {"clean.csv", "a1,a2,r1,r2\n" ROWS, "", 1, false},
    {"game.nfg", "NFG 1 R \"\" {\"A\" \"B\"} {2 2} 3 3 4 0 0 4 1 1", "", 1, false},
    {"hours.csv", "from,to,hours\na,b,2\nb,c,3\n", "--base chicken", 2, false},
    {"hours.csv", "from,to,hours\na,b,2\nb,c,3\n", "--guess no", 2, true},
    {"years.csv", YEARS, "", 2, true},
    {"matrix.csv", ",C,D\nC,3,0\nD,4,1\n", "", 1, true},
    {"diagram.csv", "k,cooperate,defect\n0,0,1\n1,1.5,2.5\n2,3,4\n", "", 2, true},
    {"counts.csv", "a1,a2,r1,r2,count\nC,C,5,5,9\nC,C,7,6,1\nC,D,1,8,1\nD,C,9,0,1\nD,D,3,2,1\n", "",
     2, true},
    {"log.csv",
     "round,player,action,payoff\n1,a,C,7\n1,b,C,6\n2,a,C,1\n2,b,D,8\n3,a,D,10\n3,b,C,0\n"
     "4,a,D,3\n4,b,D,2\n",
     "", 2, true},
    /* Names that a shell would take apart */
    {"Ann's $game (1).csv", "from,to,Bob's $hours; *\na,b,2\nb,c,3\n", "--guess no", 2, true},
    {"-x.csv", YEARS, "", 2, true}};

static outcome run_on(int file, const char *command, const char *more) {
    put_file(FILES[file].name, FILES[file].text, strlen(FILES[file].text));
    put_file(".name", FILES[file].name, strlen(FILES[file].name));
    return shell("rtmx %s %s %s -- \"$(cat .name)\"", command, FILES[file].options, more);
}

/* Runs each line that is a command, and returns their number. No two may give the same report. */
static size_t run_commands_in(const char *text) {
    size_t lines = 0;
    char **line = text_split(&lines, text, "\n");
    const char *reports[8];
    size_t count = 0;
    for (size_t k = 0; k < lines && count < LENGTH(reports); k++) {
        if (strncmp(line[k], "rtmx solve ", strlen("rtmx solve ")) != 0)
            continue;
        const outcome run = shell("%s", line[k]);
        ck_assert_msg(run.status < 2 && strstr(run.out, "g*"), "%s\n%s", line[k], run.err);
        for (size_t j = 0; j < count; j++)
            ck_assert_str_ne(run.out, reports[j]);
        reports[count++] = run.out;
    }
    mem_free_strings(line, lines);
    return count;
}

static size_t occurrences(const char *text, const char *part) {
    size_t count = 0;
    for (const char *at = text; (at = strstr(at, part)); at++)
        count++;
    return count;
}

START_TEST(every_command_that_inspect_prints_runs) {
    const outcome run = run_on(_i, "inspect", "");
    ck_assert_msg(run.status == 0, "%s", run.err);
    ck_assert_uint_eq(run_commands_in(run.out), FILES[_i].readings);
}
END_TEST

START_TEST(a_refusal_is_one_short_line_and_then_commands) {
    const outcome run = run_on(_i, "solve", "");
    ck_assert_int_eq(run.status == 2, FILES[_i].refused);
    ck_assert_uint_eq(run_commands_in(run.err), FILES[_i].refused ? FILES[_i].readings : 0);
    if (FILES[_i].refused) {
        ck_assert_str_eq(run.out, "");
        ck_assert_uint_lt(strcspn(run.err, "\n"), 160);
    }
}
END_TEST

static const char *typed(const json *list) {
    text_buffer words = {0};
    JSON_EACH(word, list) {
        arguments_add_word(&words, keep(json_text(word)));
    }
    return keep(text_take(&words));
}

START_TEST(each_reading_in_json_gives_the_game_that_it_describes) {
    const char *text = run_on(_i, "inspect", "--format json").out;
    task t;
    task_begin(&t, NULL);
    source s = source_of_bytes(&t, "inspection", text, strlen(text));
    json *root = json_parse(&s, s.data);
    const json *readings = json_get(&s, root, "readings");
    ck_assert_msg(json_is(readings, JSON_ARRAY), "%s", text);
    ck_assert_uint_eq(readings->length, FILES[_i].readings);
    JSON_EACH(reading, readings) {
        const json *summary = json_get(&s, reading, "summary");
        const char *added = typed(json_get(&s, reading, "options"));
        const char *all = typed(json_get(&s, reading, "read_with"));
        assert_contains(run_on(_i, "solve", format("--format json %s", added)).out,
                        format("\"reading\": \"%.*s\"", (int)summary->length, summary->text));
        const outcome pinned = shell("rtmx convert %s --guess no -- \"$(cat .name)\"", all);
        ck_assert_msg(pinned.status == 0, "%s", pinned.err);
        ck_assert_str_eq(pinned.out, run_on(_i, "convert", added).out);
    }
    mem_free(root);
    source_close(&s);
}
END_TEST

START_TEST(it_gives_the_role_of_each_column) {
    const char *text = "round,a1,a2,r1,r2\n1,C,C,7,6\n2,C,D,1,8\n3,D,C,10,0\n4,D,D,3,2\n";
    const char *path = put_file("log.csv", text, strlen(text));
    ck_assert_str_eq(shell("rtmx inspect log.csv | awk '$1 ~ /^[0-9]$/ && NF > 3 { print $1, $2, "
                           "$3 }' | head -n 5")
                         .out,
                     "1 round ignored\n2 a1 action\n3 a2 action\n4 r1 payoff\n5 r2 payoff\n");
    FILE *out = capture();
    ck_assert_int_eq(rtmx_inspect(out, path, options_of("--format json", NULL), NULL), RTMX_OK);
    const char *said = captured(out, NULL);
    assert_contains(said, "{\"number\": 4, \"heading\": \"r1\", \"role\": \"payoff\", \"why\": \"");
    ck_assert_uint_eq(occurrences(said, "\"role\""), 5);
    assert_contains(said, "\"readings\": [{\"options\": [], ");
}
END_TEST

static const char *const NO_READING[] = {
    "", "name,height,weight\nAnn,1.62,58.5\nBob,1.85,81.5\nCy,1.74,69.5\n",
    ("speaker,said\nAnn,I think that we should all hold back this year\n"
     "Bob,That is easy for you to say with your big boat\nAnn,Then let us share what we catch\n"),
    "treatment,period,choice,other_choice\nT1,1,c,c\nT1,2,c,d\nT2,1,d,c\nT2,2,d,d\n",
    "a1,a2,r1,r2\nC,C,7,6\nC,D,1,8\nD,C,10,0\n"};

START_TEST(nothing_is_offered_only_because_it_parses) {
    put_file("in.csv", NO_READING[_i], strlen(NO_READING[_i]));
    const outcome run = shell("rtmx inspect in.csv");
    ck_assert_msg(run.status == 2, "%s", run.out);
    const char *said = shell("rtmx solve in.csv").err;
    assert_contains(said, "in.csv:");
    ck_assert_msg(!strstr(said, "--base") && !strstr(said, "--set") && !strstr(said, "rtmx solve"),
                  "%s", said);
}
END_TEST

static void take_offer(void *context, const char *options, const char *summary) {
    ck_assert_str_ne(summary, "");
    text_printf(context, "%s\n", options);
}

START_TEST(a_callback_takes_the_offers_out_of_the_message) {
    text_buffer heard = {0};
    rtmx_options *options = options_of("", NULL);
    rtmx_options_on_offer(options, take_offer, &heard);
    rtmx_game *game = NULL;
    rtmx_error error;
    ck_assert_int_eq(rtmx_game_parse(&game, "in", YEARS, strlen(YEARS), options, &error),
                     RTMX_BAD_INPUT);
    ck_assert_str_eq(keep(text_take(&heard)), "--edges source,target\n--edges source,target,yr\n");
    ck_assert_ptr_null(strstr(error.message, "--edges"));

    ck_assert_int_eq(rtmx_game_parse(&game, "in", ROWS, strlen(ROWS), options, &error), RTMX_OK);
    kept_game(game);
    rtmx_options_on_offer(options, NULL, NULL);
    ck_assert_int_eq(rtmx_game_parse(&game, "in", YEARS, strlen(YEARS), options, &error),
                     RTMX_BAD_INPUT);
    assert_contains(error.message, "--edges source,target,yr");
    ck_assert_uint_eq(heard.length, 0);
}
END_TEST

TESTS(inspect) {
    ADD_EACH(every_command_that_inspect_prints_runs, FILES);
    ADD_EACH(a_refusal_is_one_short_line_and_then_commands, FILES);
    ADD_EACH(each_reading_in_json_gives_the_game_that_it_describes, FILES);
    ADD(it_gives_the_role_of_each_column);
    ADD_EACH(nothing_is_offered_only_because_it_parses, NO_READING);
    ADD(a_callback_takes_the_offers_out_of_the_message);
}
