package gitargs

var OptionsForGit = optionsForGit
