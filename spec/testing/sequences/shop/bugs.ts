export const BUGS = {
  // A crash or a 500.
  slugOutgrowsColumn: 'The slug of a long title is not shortened, and overflows its varchar.',
  archivedSlugReused: 'A deleted product keeps its slug in the unique index, but it is given out.',
  patchErasesFields: 'Changing a product overwrites the fields that were not sent.',
  collectionKeepsDeletedProduct: 'A collection crashes once one of its products is deleted.',
  couponCheckedBeforeUppercase: 'A repeated code with a small letter reaches the unique index.',
  repeatedOrderLine: 'Two lines for one product break the primary key of the order lines.',
  totalOverflowsColumn: 'The subtotal of a large order overflows its int4.',
  percentNotRounded: 'A percentage discount can be a fraction of a cent.',
  discountExceedsSubtotal: 'A fixed discount above the subtotal makes the total negative.',
  averageOfNoOrders: 'The sales report divides by zero for a period without orders.',

  // What was deleted can still be read.
  productStaysCached: 'A product that was read before its deletion is still served from the cache.',
  firstMemberNotRemoved: 'Removing the first member of staff succeeds, and does nothing.',
  storefrontOutlivesShop: 'The storefront of a deleted shop stays up.',

  // What a reply has named cannot be read.
  retitleChangesSlug: 'A new title changes the slug in replies, but not the one that is looked up.',
  handleKeepsAccents: 'A staff handle keeps letters outside ASCII, which its route refuses.',
  orderLocationUsesRowId: 'The Location of a new order has its row id in place of its number.',

  // A secret comes back.
  conflictQuotesKey: 'Connecting a provider twice quotes the stored row, with its key.',
  historyRecordsKey: 'The history of an integration records the value of a new key.',

  // A stranger is not refused.
  reportSkipsOwnerCheck: 'Any signed-in user can read the sales report of any shop.',
  collectionTakesForeignProduct: 'A collection accepts, and shows, a product of another shop.',
};
