package rodin

func upgradeFormula(text string) string { return text }
