/* Bad input is refused with its line and its cure. */
#include "support.h"

#define PROLOGUE "NFG 1 R \"\" { \"A\" \"B\" } { 2 2 }\n"
#define HEADER "x,y,p,q\nC,C,3,3\n"

/* The text, the options, how the message starts, and what else it says. */
static const char *const BAD[][4] = {
    {"", "", "in:1:", "empty"},
    {"# nothing\n", "", "in:1:", "no data"},
    {PROLOGUE "3 3 4 0\n0 4 1\n", "", "in:3:", "too few payoffs"},
    {PROLOGUE "3 3 4 0 0 4 1 1\n\n5\n", "", "in:4:", "too many payoffs"},
    {PROLOGUE "3 3\n4/0 0 0 4 1 1", "", "in:3:", "zero denominator"},
    {PROLOGUE "3 3 4 0 0 4 1\r\nnan", "", "in:3:", "not finite"},
    {PROLOGUE "3 3 4 0 0 4 1 1e99999", "", "in:2:", "limit of 10000"},
    {PROLOGUE "3 3 4 0 0 4 1 1", "--base pd", "in:", "--base has no meaning"},
    {PROLOGUE "{ {\"\" 1 2} {\"\" 1} } 1 1 1 1", "", "in:2:", "outcome 2"},
    {PROLOGUE "{ {\"\" 1 2} }\n1 1 1 2", "", "in:3:", "from 0 to 1"},
    {"NFG 1 R \"\" { \"A\" } { 2 }\n1 2", "", "in:1:", "at least 2"},
    {"NFG 1 R \"\" { \"A\" \"B\" } { 2 }\n1 2", "", "in:1:", "2 players"},
    {"NFG 1 R \"\" { \"A\" \"B\" } { 2 0 }", "", "in:1:", "no actions"},
    {"NFG 1 R \"\" { \"A\" \"B\" } { 20000 20000 } 1 2", "", "in:1:", "too few"},
    {"NFG 1 R \"\" { \"A\" \"B\" } { 999999 999999 } 1 2", "", "in:1:", "limit"},
    {"NFG 1 R \"\" { \"A\" \"B\" } { 99999999999999999999 2 }", "", "in:1:", "limit"},
    {"NFG 1 R \"\n{ A B }", "", "in:1:", "never closed"},
    {"EFG 2 R \"\" { \"A\" \"B\" }\n", "", "in:1:", ".nfg"},
    {"PK\3\4 and so on", "", "in:", ".xlsx"},
    {"\x1F\x8B\x08", "", "in:", "zcat"},
    {"[1 1] : [ 3 3 ]\n[2 2] : [ 1 1 ]\n", "", "in:2:", "4 profiles"},
    {"# Actions: 2 2\n[1 1] : [ 3 3 ]\n[2 1] : [ 4 0 ]\n", "", "in:3:", "4 profiles"},
    {"[1 1] : [ 3 3 ]\n[2 1] : [ 4 ]\n", "", "in:2:", "2 payoffs"},
    {"{\"payoffs\": [[[3,3],[0,4]],\n[[4,0],[1]]]}", "", "in:2:", "list of 2"},
    {"[[[3,3],[0,4]],\n[[4,0],[1,NaN]]]", "", "in:2:", "not finite"},
    {"[[[3,3],[0,4]],\n[[4,0],[1,null]]]", "", "in:2:", "null"},
    {"[[[3,3],[0,4]],\n[[4,0] [1,1]]]", "", "in:2:", "comma"},
    {"[[3,0],[4,1]]", "", "in:1:", "--symmetric"},
    {"{\"players\": [\"A\"], \"payoffs\": [[[3,3]]]}", "", "in:1:", "2 players"},
    {"{\"schema\": 1, \"certificate\": {}}", "", "in:1:", "rtmx verify"},
    {HEADER "C,D,0,4\nD,D,1,1\n", "", "in:4:", "profile D,C"},
    {HEADER "C,D,0,inf\nD,C,4,0\nD,D,1,1\n", "", "in:3: column 'q'", "not finite"},
    {HEADER "C,D,,4\nD,C,4,0\nD,D,1,1\n", "", "in:3: column 'p'", "missing"},
    {HEADER "C,D,#DIV/0!,4\nD,C,4,0\nD,D,1,1\n", "", "in:3:", "not a number"},
    {HEADER "C,D,0,5,4\nD,C,4,0\nD,D,1,1\n", "", "in:3:", "cells"},
    {HEADER "C,D,\"1,234\",4\nD,C,4,0\nD,D,1,1\n", "", "in:3:", "--decimal"},
    {HEADER "C,D,\"1,5\",4\nD,C,4.5,0\nD,D,1,1\n", "", "in:4:", "one mark"},
    {HEADER "C,D,0,4\nD,C,4,0\nD,D,1,1\nTotal,,8,8\n", "", "in:6:", "total"},
    {HEADER "C,D,0,4\nD,C,4,0\nD,D,1,1\n", "--actions x,z", "in:1:", "no column 'z'"},
    {"x;y;p;q\nC;C;1.234;3\nC;D;0;4\nD;C;4;0\nD;D;1;1\n", "", "in:2:", "--decimal"},
    {"x,y,p,q\n-,-,pts,pts\nC,C,3,3\nC,D,0,4\nD,C,4,0\nD,D,1,1\n", "", "in:6:", "only line 2 has"},
    {",C,D\nC,\"3,3\",0\nD,\"4,0\",\"1,1\"\n", "", "in:2:", "two payoffs"},
    {"3 0\n4 1\n", "", "in:1:", "--symmetric"},
    {"3 0 1\n4 1 1\n", "--symmetric", "in:1:", "square"},
    {",D,C\nC,0,3\nD,1,4\n", "--symmetric", "in:1:", "same order"},
    {"k,c,d\n0,0,1\n1,1.5,2.5\n2,3,4\n", "", "in:1:", "--count"},
    {"k,c,d\n0,,1\n1,1.5,2.5\n3,3,\n", "", "in:4:", "each count"},
    {"k,c,d\n0,,1\n1,,2.5\n2,3,\n", "", "in:3:", "missing"},
    {"k,c,d\n0,,1\n1,3,\n", "", "in:2:", "1 players"}};

START_TEST(names_the_line_and_the_cure) {
    const char *message = refusal_of(BAD[_i][0], strlen(BAD[_i][0]), BAD[_i][1]);
    ck_assert_msg(strncmp(message, BAD[_i][2], strlen(BAD[_i][2])) == 0, "%s", message);
    assert_contains(message, BAD[_i][3]);
}
END_TEST

static const char *repeated(const char *before, const char *part, size_t count, const char *after) {
    text_buffer text = {0};
    text_add_string(&text, before);
    for (size_t k = 0; k < count; k++)
        text_add_string(&text, part);
    text_add_string(&text, after);
    return keep(text.data);
}

static const struct {
    const char *before, *part;
    size_t count;
    const char *after;
} HUGE[] = {{"", "[", 1000000, ""},
            {PROLOGUE "1 1 1 1 1 1 1 ", "9", 5000000, ""},
            {"NFG 1 R \"\" {", " \"A\"", 100000, "} {2}"},
            {"NFG 1 R \"\" {\"A\" \"B\"} {100 100}", " 1e9999", 20000, ""},
            {"[", "1 ", 100, "] : [ 1 ]"}};

START_TEST(input_past_a_limit) {
    const char *text = repeated(HUGE[_i].before, HUGE[_i].part, HUGE[_i].count, HUGE[_i].after);
    assert_contains(refusal_of(text, strlen(text), ""), "limit");
#ifdef CAN_CAP_MEMORY
    put_file("huge", text, strlen(text));
    ck_assert_int_eq(shell("ulimit -v 150000; rtmx solve huge").status, 2);
#endif
}
END_TEST

START_TEST(a_cut_file_is_never_another_game) {
    const char *text = file_text("data/too-many-cooks.nfg");
    for (size_t size = 0; size + 2 < strlen(text); size++)
        ck_assert_int_eq(strncmp(refusal_of(text, size, ""), "in:", 3), 0);
}
END_TEST

TESTS(refusals) {
    ADD_EACH(names_the_line_and_the_cure, BAD);
    ADD_EACH(input_past_a_limit, HUGE);
    ADD(a_cut_file_is_never_another_game);
}
