export const BUGS = {
  // A crash or a 500.
  emailCheckedBeforeLowercasing: 'Registering an address with a capital twice breaks its index.',
  renameSkipsUniqueCheck: "Giving a project another project's name breaks the unique index.",
  estimateOverflowsColumn: "An issue's estimate has no maximum, but its column is an int4.",
  updateAllowsLongerTitle: "An issue's PATCH accepts a longer title than the column holds.",
  searchBuildsRegExp: 'The search text goes into a RegExp unescaped.',
  searchReadsNullDescription: 'A search crashes at an issue that has no description.',
  summaryDividesByZero: 'The share of closed issues is NaN in a project that has none.',
  costNotRounded: "The summary's cost is a fraction of a cent for most minutes and rates.",
  deletedLabelStaysOnIssues: 'An issue cannot be shown once one of its labels is deleted.',
  memberRemovalIgnoresTime: 'Removing a member who has logged time breaks a foreign key.',

  // What was deleted can still be read.
  deletedCommentStillFound: "A comment's lookup forgets that comments are deleted softly.",
  deletedProjectStaysCached: "A project's DELETE does not evict it from the cache that GET fills.",
  assignedMemberNotRemoved: 'Removing a member who has issues only unassigns those issues.',

  // What a reply has named cannot be read.
  issueNumberGivenAsId: "A new issue's id in the reply is its number within the project.",
  closedIssueNotFound: "An issue's lookup searches only the open ones.",

  // A secret comes back.
  signInErrorQuotesPassword: "A refused sign-in's message quotes the credentials.",
  listShowsWebhookSecret: "The list of projects includes each one's webhook secret.",

  // A stranger is not refused.
  summarySkipsOwnerCheck: 'Any signed-in user can read the summary of any project.',
  issueLookupIgnoresProject: "Anyone's issue can be reached through a project of one's own.",
  foreignLabelAccepted: "An issue can be given a label of someone else's project.",
};
