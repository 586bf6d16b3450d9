// Package wordlist reads the inputs of a build as datc does: wordlists in each
// format and encoding, plain or compressed, and compiled dictionaries.
//
// [Open] reads a file and [OpenReader] any other stream, such as a download.
// [Source.Read] then passes each entry on, usually to [builder.Builder.Add].
// Inputs are streamed, so memory does not grow with their size.
//
// What is wrong with a list is an error, and what is doubtful a warning. Both
// name the file, the line and the datc flag that cures it. Each such flag is the
// field of [Options] with the same name: --skip-lines is SkipLines.
package wordlist
