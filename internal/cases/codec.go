package cases

import (
	"encoding/json"
	"errors"
	"fmt"

	"lpscreen/internal/lp"
	"lpscreen/internal/watch"
)

// StudyFormat is the version of what Study.Encode writes.
const StudyFormat = 1

var errDamagedStudy = errors.New("the stored study is damaged")

// A study is stored as JSON. Names are bytes, since those of a model need not be UTF-8.
type (
	studyRecord struct {
		Format int          `json:"format"`
		Watch  []itemRecord `json:"watch,omitempty"`
		Cases  []caseRecord `json:"cases,omitempty"`
	}
	itemRecord struct {
		Kind    watch.Kind `json:"kind"`
		Name    []byte     `json:"name"`
		Index   int32      `json:"index"`
		Columns []int32    `json:"columns,omitempty"`
		Weights []float64  `json:"weights,omitempty"`
	}
	caseRecord struct {
		Name   []byte `json:"name"`
		Change []byte `json:"change"` // as lp.Change.Append writes it, with the weight
	}
)

// Encode returns the stored form of the study. Equal studies give equal bytes.
func (s Study) Encode() []byte {
	record := studyRecord{Format: StudyFormat}
	for _, item := range s.Watch {
		stored := itemRecord{Kind: item.Kind, Name: []byte(item.Name), Index: item.Index}
		for _, term := range item.Terms {
			stored.Columns, stored.Weights = append(stored.Columns, term.Index), append(stored.Weights, term.Value)
		}
		record.Watch = append(record.Watch, stored)
	}
	for k := range s.Cases {
		c := &s.Cases[k]
		record.Cases = append(record.Cases, caseRecord{[]byte(c.Name), c.Append(nil)})
	}
	data, err := json.Marshal(record)
	if err != nil {
		panic("cases: a weight is not finite: " + err.Error())
	}
	return data
}

// DecodeStudy reads what Encode wrote. No bytes give the zero study.
func DecodeStudy(data []byte) (Study, error) {
	if len(data) == 0 {
		return Study{}, nil
	}
	var record studyRecord
	err := json.Unmarshal(data, &record)
	if record.Format > StudyFormat {
		return Study{}, fmt.Errorf("the study was stored in format %d, and this release reads up to %d", record.Format, StudyFormat)
	}
	if err != nil || record.Format < 1 {
		return Study{}, errDamagedStudy
	}
	var s Study
	for _, stored := range record.Watch {
		if stored.Kind > watch.Measure || len(stored.Columns) != len(stored.Weights) {
			return Study{}, errDamagedStudy
		}
		item := watch.Item{Kind: stored.Kind, Name: string(stored.Name), Index: stored.Index}
		for k, j := range stored.Columns {
			item.Terms = append(item.Terms, lp.Entry{Index: j, Value: stored.Weights[k]})
		}
		s.Watch = append(s.Watch, item)
	}
	for _, stored := range record.Cases {
		var c Case
		if err := c.Decode(string(stored.Name), stored.Change); err != nil {
			return Study{}, errDamagedStudy
		}
		s.Cases = append(s.Cases, c)
	}
	return s, nil
}
