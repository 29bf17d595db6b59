/* Every word that rtmx knows in a heading, and what it suggests about the column. */
#ifndef RTMX_FORMAT_DETECT_VOCABULARY_H
#define RTMX_FORMAT_DETECT_VOCABULARY_H

#include "base/options.h"

/* A heading's words are parted by marks, digits and capitals, so "roundNumber" and "round_2" both
 * have "round". An entry is a whole word, or one of these:
 *
 *   *text   may be any part of a word
 *   =text   must be the whole heading, apart from its marks; # stands for a number */
/* clang-format off */
#define VOCABULARY(X) \
    X(ACTION,    "action actions act *strateg strat *choice move moves answer decision decisions " \
                 "contribution policy opponent opp =a#") \
    X(DEED,      "coop cooperate cooperated defect defected contrib contribute contributed " \
                 "invest investment effort") \
    X(RULE,      "strategy strat policy") \
    X(PAYOFF,    "*payoff *reward *utilit util return returns *score point points pts *profit " \
                 "*earning income pay payout gain fitness mean avg average =r# =u# =pi#") \
    X(MEAN,      "mean avg average") \
    X(SUM,       "total sum cumulative cum cumsum running") \
    X(RUNNING,   "cumulative cum cumsum running") \
    X(LAGGED,    "last previous prev next lag") \
    X(MEASURE,   "per normalized normalised norm scaled discounted expected raw net gross bonus " \
                 "final value result outcome estimate mu sigma spread range noise weight prob " \
                 "probability rate share percent duration length size rank wins games runs cost " \
                 "benefit") \
    X(SHARED,    "low high lower upper welfare social joint combined overall population everyone") \
    X(TEAM,      "group team") \
    X(COST,      "cost costs loss losses penalty penalties regret years months sentence " \
                 "sentences jail prison delay") \
    X(REMARK,    "reason reasoning rationale explanation justification thought thoughts comment " \
                 "comments notes outcome winner") \
    X(TIME,      "time times timestamp ts unixtime date datetime") \
    X(ROUND,     "timestep year month week day hour round rounds period periods step steps turn " \
                 "turns tick frame episode episodes ep seed run trial iteration iter epoch " \
                 "repetition rep replicate generation wave runde periode ronda rodada zeit =t") \
    X(KEY,       "id ids uid uuid key index idx unnamed rowid rownum code session group pair " \
                 "match dyad subject participant seat") \
    X(INDEX,     "=index =unnamed#") \
    X(PLAY,      "session group pair match dyad game table interaction treatment") \
    X(TREATMENT, "treatment condition mpcr") \
    X(PERSON,    "subject person participant player agent seat role pid") \
    X(SEAT,      "seat role group") \
    X(NAME,      "id index idx number no nr name code label in") \
    X(OTHER,     "opponent opponents opp other others partner their theirs co *coplayer rival " \
                 "them enemy adversary counterpart against versus vs peers") \
    X(SELF,      "me my mine own self focal ego") \
    X(ROW,       "row") \
    X(COUNT,     "n count counts freq frequency size len episodes samples obs nobs trials runs " \
                 "num number") \
    X(FREQUENCY, "count counts freq frequency =n =num") \
    X(PLAYERS,   "n k num number count no other others total nc nd cooperators defectors " \
                 "contributors riders") \
    X(DEVIATION, "sd std stdev stddev stdv deviation") \
    X(VARIANCE,  "var variance") \
    X(ERROR,     "se sem stderr") \
    X(STANDARD,  "standard st dev err error") \
    X(QUANTILE,  "min max median 25 50 75") \
    X(STATISTIC, "samples obs nobs ci err error median quantile percentile difference diff iqr " \
                 "moe trials") \
    X(FILLER,    "of the r u") \
    X(COOPERATE, "c rc nc *coop *collective *contrib *prosocial *altruis *volunteer") \
    X(DEFECT,    "d rd nd *defect *selfish *freerid rider riders riding ride *cheat confess " \
                 "betray") \
    X(NOT,       "non not don dont *noncoop *notcoop *uncoop *noncontrib *notcontrib *nonvolunt " \
                 "*nondefect unselfish") \
    X(SOURCE,    "source from src sender tail ego follower citing origin fromnodeid =start") \
    X(TARGET,    "target to dst dest destination tgt receiver recipient head alter followee " \
                 "followed cited tonodeid =end") \
    X(NODE,      "node vertex user nodea nodeb") \
    X(WEIGHT,    "weight weights =w =value =strength") \
    X(KIND,      "layer type kind class category relation color colour community cluster season " \
                 "chapter book") \
    X(DIRECTION, "directed direction")
/* clang-format on */

#define POSITION(tag, words) TAG_##tag,
enum { VOCABULARY(POSITION) ALL_TAGS };
#undef POSITION

/* A set of tags has a bit for each. */
#define TAG(tag) BIT(TAG_##tag)
#define SPREAD_TAGS (TAG(DEVIATION) | TAG(VARIANCE) | TAG(ERROR))

uint64_t heading_tags(const char *heading);

/* Its words and numbers, in lower case, for mem_free_strings. */
char **heading_words(size_t *count, const char *heading);

/* For mem_free: its words without those that have any of the tags, or with only those. The words
 * for oneself and for the other player each have one spelling here. */
char *heading_without(const char *heading, uint64_t tags);
char *heading_only(const char *heading, uint64_t tags);

/* Whether each of its words has one of the tags. */
bool heading_is_all(const char *heading, uint64_t tags);

/* What a column holds, as far as the tags of its heading say. */
typedef enum {
    HEADING_UNKNOWN,
    HEADING_ACTION,
    HEADING_PAYOFF,
    /* The rest are never actions, weights or payoffs, unless the user names them. */
    HEADING_CLOCK,
    HEADING_KEY,
    HEADING_STATISTIC
} heading_kind;

heading_kind kind_of_tags(uint64_t tags);

/* COOPERATE, DEFECT, or -1 for neither. */
int32_t stance_of_tags(uint64_t tags);

/* How strongly the name of a column or of an attribute says that it holds the weights. */
typedef enum {
    WEIGHT_NEVER,   /* a time, a key, or no number */
    WEIGHT_UNKNOWN, /* any other number */
    WEIGHT_COUNT,   /* it may well, but only the user can say so */
    WEIGHT_LIKELY,  /* value, strength */
    WEIGHT_CERTAIN
} weight_rank;

weight_rank weight_rank_of(const char *name, bool numeric);

#endif
