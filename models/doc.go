// Package models holds evb's example projects. Its tests keep them true.
package models
