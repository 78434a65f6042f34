/* Sending expressions and proofs from a forked process back to its parent. */
#ifndef LOGIC_TRANSFER_H
#define LOGIC_TRANSFER_H

#include "logic/derivation.h"
#include "support/wire.h"

/* Both ends start zeroed but for these fields. `shared` is the size of the pool at the fork: the
   expressions up to there are known to both. Release `sent` and `received` afterwards. */
typedef struct {
  Text *wire;
  uint32_t shared;
  Map sent;
} Sender;

typedef struct {
  WireReader reader;
  Pool *pool;
  uint32_t shared;
  Map received;
} Receiver;

/* The expression may be NULL. */
void send_expr(Sender *sender, const Expr *expr);
const Expr *receive_expr(Receiver *receiver);

/* Sends the pruned proof of a proved goal. */
void send_proof(Sender *sender, Goal *goal);
/* Applies each step that was sent, through the rules. Returns whether they prove the goal. */
bool receive_proof(Receiver *receiver, Goal *goal);

#endif
