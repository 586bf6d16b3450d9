package s3fs

import (
	"testing"

	"github.com/aws/aws-sdk-go-v2/service/s3"
)

func TestAddressing(t *testing.T) {
	server := new("http://localhost:9000")
	for _, c := range []struct {
		endpoint          *string
		region, pathStyle string
		wantRegion        string
		wantPath          bool
	}{
		{nil, "", "", "", false},
		{nil, "eu-west-1", "", "eu-west-1", false},
		{server, "", "", "us-east-1", true},
		{server, "garage", "false", "garage", false},
	} {
		t.Setenv("DATBEAM_S3_PATH_STYLE", c.pathStyle)
		o := s3.Options{BaseEndpoint: c.endpoint, Region: c.region}
		if configure(&o); o.Region != c.wantRegion || o.UsePathStyle != c.wantPath {
			t.Errorf("%+v: got the region %q, and path style %v", c, o.Region, o.UsePathStyle)
		}
	}
}
