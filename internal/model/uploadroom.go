package model

// UploadRoom is an amount of room for uploads that wait, in bytes: in all, and for one principal.
type UploadRoom struct{ All, Own int64 }

// LeastUpload is the room that even the smallest upload takes, so that their number is bounded too.
const LeastUpload = 1 << 20
