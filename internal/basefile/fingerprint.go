package basefile

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"math"

	"lpscreen/internal/lp"
)

// Fingerprint is the SHA-256 of a model's content. The model's own name, its warnings
// and the order of the entries within a column do not count.
func Fingerprint(model *lp.Model) [32]byte {
	hash := sha256.New()
	w := bufio.NewWriter(hash)
	put := func(name string, numbers ...float64) {
		record := binary.AppendUvarint(w.AvailableBuffer(), uint64(len(name)))
		record = append(record, name...)
		for _, number := range numbers {
			record = binary.LittleEndian.AppendUint64(record, math.Float64bits(number+0))
		}
		_, _ = w.Write(record) // a hash takes everything
	}
	put("", model.Sense(), model.Offset, float64(model.Rows()), float64(model.Cols()))
	for j, name := range model.ColNames {
		put(name, model.Cost[j], model.ColLower[j], model.ColUpper[j])
	}
	byRow := model.A.Transpose()
	for i, name := range model.RowNames {
		columns, values := byRow.Column(i)
		put(name, model.RowLower[i], model.RowUpper[i], float64(model.RHSSide[i]), float64(len(columns)))
		for k, j := range columns {
			put("", float64(j), values[k])
		}
	}
	_ = w.Flush()
	return [32]byte(hash.Sum(nil))
}
