# A workspace of its own, so that `npm test` does not download it and its `node` shadows nothing.
ignoreScripts: true
updateNotifier: false
confirmModulesPurge: false
